#include "dma.hpp"

#include <lcdsim/buses/checks/mcu_rules.hpp>

namespace lcdsim::mcu::stm32 {
namespace {

/// From memory to memory; an estimate.
constexpr Cycle cycles_per_copy = 5;
constexpr Word first_peripheral = 0x40000000;

/// Has the CPU say when it writes where a stream has yet to read.
void watch_sources(Soc& soc) {
  Word first = ~Word{0}, end = 0;
  for (const auto& controller : soc.streams) {
    for (const Stream* stream : controller) {
      if (stream == nullptr || !stream->is_on || !stream->job.from_memory) continue;
      const Stream::Job& job = stream->job;
      first = std::min(first, job.memory);
      end = std::max(end, job.memory + std::max(job.memory_size, job.stride() * job.count));
    }
  }
  soc.cpu.watch(first, end > first ? end - first : 0);
}

}  // namespace

void Stream::start(const Job& wanted, Cycle at) {
  job = wanted;
  left = job.count;
  fifo_ = fifo_size_ = 0;
  is_on = left > 0;
  cause = soc_.cause();
  watch_sources(soc_);
  if (is_on && job.is_memory_to_memory) soc_.scheduler.set(next_copy_, at + cycles_per_copy);
}

void Stream::stop() {
  is_on = false;
  soc_.scheduler.cancel(next_copy_);
  watch_sources(soc_);
}

Word Stream::memory_address() const {
  return (job.memory & -job.memory_size) + (job.count - left) * job.stride();
}

/// An F407's CCM RAM is for the CPU alone.
inline const std::uint8_t* Stream::readable(Word address, Word size) const {
  Memory& memory = soc_.cpu.memory();
  return memory.more_ram.holds(address, 1) ? nullptr : memory.readable(address, size);
}

void Stream::fail(Word address, Cycle at) {
  soc_.scheduler.act_for(&cause, [&] {
    soc_.report(mcu_rules::dma_error, at, "DMA{} cannot reach its data at {:08X}h", controller,
                address);
  });
  events |= error;
  stop();
  on_event_();
}

void Stream::count(Cycle at, bool has_worked) {
  if (!has_worked) return fail(memory_address(), at);
  if (--left == 0) {
    events |= complete;
    if (job.is_circular) left = job.count;
    if (!job.is_circular) stop();
  } else if (left == job.count / 2) {
    events |= half;
  } else {
    return;
  }
  on_event_();
}

Word Stream::pull(Cycle at) {
  const Word size = job.packs && job.increments_memory ? job.peripheral_size : job.memory_size;
  const std::uint8_t* const bytes = readable(memory_address(), size);
  Word value = 0;
  if (bytes != nullptr) std::memcpy(&value, bytes, size);
  if (job.packs && !job.increments_memory) {
    // The one item in memory comes round again and again.
    value *= size == 1 ? 0x01010101 : size == 2 ? 0x00010001 : 1;
    value >>= 8 * ((job.count - left) * job.peripheral_size % size);
  }
  count(at, bytes != nullptr);
  return value & ones(8 * job.peripheral_size);
}

bool Stream::write(Word address, Word size, Word value, Cycle at) {
  Memory& memory = soc_.cpu.memory();
  try {
    if (!memory.ram.holds(address, size)) soc_.write_register(address, size, value, at);
  } catch (const Fault&) {
    return false;
  }
  if (memory.ram.holds(address, size)) std::memcpy(memory.writable(address, size), &value, size);
  return true;
}

void Stream::push(Word value, Cycle at) {
  if (!job.packs) return count(at, write(memory_address(), job.memory_size, value, at));
  const Word step = job.increments_memory ? job.memory_size : 0;
  Word address = memory_address() - (job.increments_memory ? fifo_size_ : 0);
  fifo_ |= std::uint64_t{value & ones(8 * job.peripheral_size)} << 8 * fifo_size_;
  bool has_worked = true;
  for (fifo_size_ += job.peripheral_size; fifo_size_ >= job.memory_size;
       fifo_size_ -= job.memory_size, address += step) {
    has_worked =
        has_worked && write(address, job.memory_size, fifo_ & ones(8 * job.memory_size), at);
    fifo_ >>= 8 * job.memory_size;
  }
  count(at, has_worked);
}

void Stream::copy_one(Cycle at) {
  const Word size = job.peripheral_size,
             other = (job.peripheral & -size) +
                     (job.increments_peripheral ? (job.count - left) * size : 0);
  soc_.catch_up(at, false);
  Word value = 0;
  if (job.from_memory) {
    if (!write(other, size, pull(at), at)) fail(other, at);
  } else if (const std::uint8_t* source = readable(other, size)) {
    std::memcpy(&value, source, size);
    push(value, at);
  } else if (other < first_peripheral) {
    fail(other, at);
  } else {
    soc_.not_modelled(at, "DMA that copies from a peripheral's address");
    count(at, true);
  }
  if (is_on) soc_.scheduler.set(next_copy_, std::max(at + cycles_per_copy, soc_.ready_at));
}

DmaRequest::DmaRequest(Soc& soc, const Block& block, std::string_view line, Word data_offset)
    : soc_(soc), data_register_(block.base + data_offset), sends_(line == "TX") {
  const std::string name = fmt::format("{}_{}", block.name, line);
  for (const DmaRoute& route : soc.chip.series->dma_routes) {
    if (route.request == name && (route.products & soc.chip.product) != 0) routes_.push_back(route);
  }
}

Stream* DmaRequest::stream() const {
  for (const DmaRoute& route : routes_) {
    Stream* const stream = soc_.streams[route.controller - 1][route.stream];
    if (stream != nullptr && stream->is_on && stream->job.channel == route.channel &&
        stream->job.peripheral == data_register_ && stream->job.from_memory == sends_)
      return stream;
  }
  return nullptr;
}

}  // namespace lcdsim::mcu::stm32
