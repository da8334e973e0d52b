#include "dma.hpp"

#include <deque>

#include <lcdsim/buses/checks/mcu_rules.hpp>

namespace lcdsim::mcu::stm32 {
namespace {

/// From memory to memory; an estimate.
constexpr Cycle cycles_per_copy = 5;
constexpr Word first_peripheral = 0x40000000;

class Dma final : public Peripheral {
  /// From a stream's control register.
  static constexpr Word NDTR = 4, PAR = 8, M0AR = 0x0C, FCR = 0x14;
  static constexpr unsigned EN = 0, DMDIS = 2, FEIE = 7;

 public:
  Dma(Soc& soc, const Block& own) : Peripheral(soc, own) {
    for (int index = 0; index < static_cast<int>(own.interrupts.size()); ++index)
      soc.streams.push_back(&streams_.emplace_back(soc, own.name.back() - '0', index,
                                                   [this, index] { update(streams_[index]); }));
  }

  void reset(Cycle at) override {
    Peripheral::reset(at);
    for (Stream& stream : streams_) {
      stream.stop();
      stream.events = stream.left = 0;
      if (!is_f1_) stored(control_of(stream) + FCR) = 0x21;
      update(stream);
    }
  }

  Word read(Word offset, Cycle /*at*/) override {
    Word flags = 0;
    for (const Stream& stream : streams_) {
      if (offset == status_of(stream)) flags |= spread(stream, stream.events);
      if (offset != control_of(stream) + NDTR) continue;
      if (stream.is_on) soc_.cpu.do_not_skip_loop();
      return stream.left;
    }
    return flags | stored(offset);
  }

  void write(Word offset, Word value, Cycle at) override {
    for (Stream& stream : streams_) {
      const Word control = control_of(stream);
      if (offset == status_of(stream) + (is_f1_ ? 4 : 8)) {
        for (const Word event :
             {Stream::fifo_error, Stream::complete, Stream::half, Stream::error}) {
          // An F1's first flag stands for all.
          const Word clearing = is_f1_ ? (event | 1) << 4 * stream.index : spread(stream, event);
          if ((value & clearing) != 0) stream.events &= ~event;
        }
      } else if (offset == control) {
        write_control(stream, value, at);
      } else if (offset > control && offset < control + stride_) {
        write_setting(stream, offset - control, value, at);
      }
      update(stream);
    }
  }

  bool drives_display() const override { return true; }

 private:
  Word control_of(const Stream& stream) const {
    return (is_f1_ ? 8 : 0x10) + stride_ * stream.index;
  }
  Word status_of(const Stream& stream) const { return is_f1_ ? 0 : stream.index / 4 * 4; }

  /// Events as the status register has them.
  Word spread(const Stream& stream, Word events) const {
    if (is_f1_) return (events | flag(events != 0, 0)) << 4 * stream.index;
    constexpr unsigned places[] = {0, 6, 16, 22};
    return (flag(bit(events, 1), 5) | flag(bit(events, 2), 4) | flag(bit(events, 3), 3) |
            flag(bit(events, 0), 0))
           << places[stream.index % 4];
  }

  std::string name_of(const Stream& stream) const {
    return fmt::format("{}'s {} {}", block.name, is_f1_ ? "channel" : "stream",
                       stream.index + (is_f1_ ? 1 : 0));
  }

  void write_control(Stream& stream, Word value, Cycle at) {
    // All but EN, the interrupts and CIRC are protected while an F4's stream runs.
    constexpr Word protected_fields = 0x0FEFFEE0;
    Word& control = stored(control_of(stream));
    const bool is_running = stream.is_on && !is_f1_;
    if (is_running && bit(value, EN) && ((control ^ value) & protected_fields) != 0)
      soc_.differs(at, "{} ignored a new set-up, as it was still enabled", name_of(stream));
    control = is_running ? merged(value, protected_fields, control) : value;
    if (!bit(value, EN) && is_running) stream.events |= Stream::complete;
    if (!bit(value, EN)) stream.stop();
    if (bit(value, EN) && !stream.is_on)
      is_f1_ ? start_channel(stream, at) : start_stream(stream, at);
    soc_.reevaluate(at);
  }

  void write_setting(Stream& stream, Word which, Word value, Cycle at) {
    Word& setting = stored(control_of(stream) + which);
    if (!bit(stored(control_of(stream)), EN)) {
      setting = value;
      if (which == NDTR) stream.left = value & 0xFFFF;
    } else if (which == FCR) {
      setting = merged(setting, flag(true, FEIE), value);
    } else if (which == NDTR ? stream.left != value : setting != value) {
      soc_.differs(at, "{} ignored a new count or address, as it was still enabled",
                   name_of(stream));
    }
  }

  static Word size_at(Word control, unsigned low) {
    return 1U << std::min(bits(control, low + 1, low), 2U);
  }

  void start(Stream& stream, const Stream::Job& job, Cycle at) {
    if (job.memory % job.memory_size != 0 || job.peripheral % job.peripheral_size != 0)
      soc_.differs(at, "{} has an address that is not aligned to its size", name_of(stream));
    if (job.is_memory_to_memory && job.is_circular)
      soc_.differs(at, "{} copies memory in circular mode, which its manual forbids",
                   name_of(stream));
    if (!job.is_memory_to_memory && job.increments_peripheral)
      soc_.not_modelled(at, "the DMA's PINC for a peripheral's requests");
    stream.start(job, at);
  }

  /// An F1's.
  void start_channel(Stream& stream, Cycle at) {
    enum Ccr : std::uint8_t { DIR = 4, CIRC, PINC, MINC, PSIZE, MSIZE = 10, MEM2MEM = 14 };
    const Word base = control_of(stream), control = stored(base);
    start(stream,
          {stored(base + PAR), stored(base + M0AR), stream.left, 0, size_at(control, PSIZE),
           size_at(control, MSIZE), bit(control, MINC), bit(control, PINC), bit(control, CIRC),
           bit(control, DIR), bit(control, MEM2MEM)},
          at);
  }

  /// An F4's: RM0090, 10.3.10 to 10.3.12 and 10.5.5.
  void start_stream(Stream& stream, Cycle at) {
    enum Cr : std::uint8_t {
      PFCTRL = 5,
      DIR,
      CIRC = 8,
      PINC,
      MINC,
      PSIZE,
      MSIZE = 13,
      PINCOS = 15,
      DBM = 18,
      PBURST = 21,
      MBURST = 23,
      CHSEL = 25
    };
    const Word base = control_of(stream), control = stored(base);
    const bool copies = bit(control, DIR + 1), has_fifo = copies || bit(stored(base + FCR), DMDIS);
    const Word peripheral_size = size_at(control, PSIZE),
               memory_size = has_fifo ? size_at(control, MSIZE) : peripheral_size,
               count = stream.left != 0 ? stream.left : stored(base + NDTR) & 0xFFFF;
    if ((stream.events & (Stream::complete | Stream::error)) != 0)
      soc_.differs(at,
                   "{} was enabled before its TCIF and TEIF were cleared, which its manual forbids",
                   name_of(stream));
    if (count == 0)
      soc_.differs(at, "{} was enabled with an NDTR of 0, so it stays enabled and moves nothing",
                   name_of(stream));
    if (count * peripheral_size % memory_size != 0)
      soc_.differs(at, "{}'s NDTR does not fill the last item of its MSIZE", name_of(stream));
    if (bit(control, DBM)) soc_.not_modelled(at, "the DMA's double buffer");
    if (bit(control, PFCTRL)) soc_.not_modelled(at, "a peripheral that controls the DMA's flow");
    if (has_fifo && !copies && (bit(control, PINCOS) || bits(control, PBURST + 1, PBURST) != 0))
      soc_.not_modelled(at, "the DMA's bursts to a peripheral");

    const Word burst = bits(control, MBURST + 1, MBURST),
               threshold = 4 * (bits(stored(base + FCR), 1, 0) + 1);
    if (has_fifo && burst != 0 && threshold % (memory_size << (burst + 1)) != 0) {
      stream.events |= Stream::fifo_error;
      return soc_.report(mcu_rules::dma_error.worded("the DMA's burst does not fit its FIFO",
                                                     "make FTH a whole number of bursts"),
                         at, "{} has a threshold of {} bytes and bursts of {}, so it did not start",
                         name_of(stream), threshold, memory_size << (burst + 1));
    }
    if (copies && stream.controller == 1) {
      stream.events |= Stream::error;
      return soc_.report(mcu_rules::dma_error.worded("DMA1 cannot copy memory", "use DMA2"), at,
                         "{} was set to copy from memory to memory", name_of(stream));
    }
    start(stream,
          {stored(base + PAR), stored(base + M0AR), count, bits(control, CHSEL + 2, CHSEL),
           peripheral_size, memory_size, bit(control, MINC), bit(control, PINC), bit(control, CIRC),
           bit(control, DIR), copies, memory_size != peripheral_size},
          at);
  }

  void update(const Stream& stream) {
    Word& control = stored(control_of(stream));
    // An F1's channel stays enabled when it is done.
    if (!stream.is_on && (!is_f1_ || (stream.events & Stream::error) != 0)) control &= ~Word{1};
    const Word enabled = is_f1_ ? control & ~Word{1}
                                : flag(bit(control, 4), 1) | flag(bit(control, 3), 2) |
                                      flag(bit(control, 2), 3) |
                                      flag(bit(stored(control_of(stream) + FCR), FEIE), 0);
    set_interrupt(stream.index, (stream.events & enabled) != 0);
  }

  const bool is_f1_ = soc_.chip.is_f1();
  const Word stride_ = is_f1_ ? 0x14 : 0x18;
  std::deque<Stream> streams_;
};

/// Has the CPU say when it writes where a stream has yet to read.
void watch_sources(Soc& soc) {
  Word first = ~Word{0}, end = 0;
  for (const Stream* stream : soc.streams) {
    const Stream::Job& job = stream->job;
    if (!stream->is_on || !job.from_memory) continue;
    first = std::min(first, job.memory);
    end = std::max(end, job.memory + std::max(job.memory_size, job.stride() * job.count));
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
const std::uint8_t* Stream::readable(Word address, Word size) const {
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
    if (route.request == name && (route.lines & soc.chip.line) != 0) routes_.push_back(route);
  }
}

Stream* DmaRequest::stream() const {
  for (Stream* stream : soc_.streams) {
    if (!stream->is_on || stream->job.peripheral != data_register_ ||
        stream->job.from_memory != sends_)
      continue;
    for (const DmaRoute& route : routes_) {
      if (route.controller == stream->controller && route.stream == stream->index &&
          route.channel == stream->job.channel)
        return stream;
    }
  }
  return nullptr;
}

std::unique_ptr<Peripheral> make_dma(Soc& soc, const Block& block) {
  return std::make_unique<Dma>(soc, block);
}

}  // namespace lcdsim::mcu::stm32
