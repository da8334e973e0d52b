// The module's TLM-2.0 socket.

#include <algorithm>

#include "display_module.hpp"
#include "words.hpp"

namespace lcdsim {
namespace {

bool in_order(Span<Edge> edges, Time from) {
  // Without a branch for each edge, so that this costs little beside the fast path.
  std::int64_t backwards = 0;
  for (const Edge& edge : edges)
    backwards |= edge.at.count() | (edge.at - std::exchange(from, edge.at)).count();
  return backwards >= 0 && from <= longest_run;
}

bool in_order(const Burst& burst, Time from) {
  const bool well_formed = burst.valid() && burst.shape.period <= 1_s && burst.beats > 0 &&
                           burst.data.width > 0 && burst.beats <= 32 / burst.data.width;
  if (!well_formed || burst.start < from) return false;
  const double length = in_seconds(burst.word_time()) * static_cast<double>(burst.words.size());
  return in_seconds(burst.start) + length <= in_seconds(longest_run);
}

}  // namespace

void DisplayModule::SocketLink::send(Span<Edge> edges) {
  if (edges.empty()) return;
  module_.plan_outputs(edges.back().at);
  if (module_.beside_socket_.empty()) return module_.route_.link->send(edges);
  const Levels beside = module_.device_->host_levels();
  joined_.assign(edges.begin(), edges.end());
  for (Edge& edge : joined_) edge.levels = edge.levels.with(module_.beside_socket_, beside);
  module_.route_.link->send(joined_);
}

void DisplayModule::SocketLink::send(const Burst& burst) {
  module_.plan_outputs(burst.end());
  module_.route_.link->send(burst);
}

Levels DisplayModule::SocketLink::sense(Time now, PinSet sampled) {
  module_.plan_outputs(now);
  return module_.route_.link->sense(now, sampled);
}

const Device& DisplayModule::SocketLink::look(Time now) {
  module_.plan_outputs(now);
  return module_.route_.link->look(now);
}

void DisplayModule::plan_outputs(Time until) {
  if (!has_free_outputs_) return;
  const PinSet pins = device_->port().outputs;
  for (Time at = device_->now(); at <= until; at = device_->next_output_change(at)) {
    const Levels levels = device_->output_at(at).only(pins);
    if (planned_outputs_.empty() || planned_outputs_.back().levels != levels)
      planned_outputs_.push_back({at, levels});
  }
}

void DisplayModule::set_address_stride(std::uint64_t bytes) {
  if (bytes == 0) throw InputError("{}: the address stride cannot be 0", name());
  stride_ = bytes;
}

void DisplayModule::begin_call() {
  // A caller that runs before this module's first process has not seen its pins.
  if (!pending_.has_begun() && !inputs_.empty()) sample_pins();
  close_instant();
  socket_has_bus_ = true;
}

void DisplayModule::end_call() {
  if (!outputs_.empty() || pending_.is_prompt()) wake_at(display_time(), display_time());
  deliver();
}

void DisplayModule::resume(Driver& driver) {
  if (device_->slow_edges() == 0) return;
  // Others may have moved the pins, which this host then takes back to where it left them.
  const Levels own = driver.levels();
  driver.resume(device_->now(), device_->host_levels());
  if (own.only(chip_selects) != driver.levels().only(chip_selects)) {
    driver.set(chip_selects, own);
    driver.wait(1_us);
  }
  driver.set(device_->port().pins - beside_socket_, own);
}

void DisplayModule::skip_to(Time at) {
  untimed_ += std::max(at - display_time(), 0_ps);
  wake_time_ = forever;
}

void DisplayModule::b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
  begin_call();
  auto* traffic = payload.get_extension<PinTraffic>();
  payload.set_response_status(traffic != nullptr ? take(*traffic) : take_words(payload, delay));
  end_call();
}

unsigned DisplayModule::transport_dbg(tlm::tlm_generic_payload& payload) {
  if (!payload.is_read() && !payload.is_write()) return 0;
  const std::uint64_t region = debug_address(0), memory = payload.get_address() / region - 1;
  const Device& display = device();
  const int bits = display.part_of_memory({memory, 0}, 0).bits;
  const std::size_t size = bits > 8 ? 4 : 1, start = payload.get_address() % region,
                    first = start / size;
  const auto cells =
      display.part_of_memory({memory, first}, payload.get_data_length() / size + 2).cells;
  std::uint32_t value = 0;
  unsigned done = 0;
  for (; done < payload.get_data_length(); ++done) {
    const std::size_t index = (start + done) / size - first, shift = 8 * ((start + done) % size);
    if (index >= cells.size() || !cells[index]) break;
    if (shift == 0 || done == 0) value = cells[index]->value;
    unsigned char& byte = payload.get_data_ptr()[done];
    if (payload.is_read()) {
      byte = static_cast<unsigned char>(value >> shift);
      continue;
    }
    value = ((value & ~(0xFFU << shift)) | std::uint32_t{byte} << shift) & ((1U << bits) - 1);
    if (!device_->poke({memory, first + index}, value)) break;
    pending_.poke({memory, first + index}, value);
  }
  return done;
}

tlm::tlm_response_status DisplayModule::take(PinTraffic& traffic) {
  const bool taken = std::visit(
      [&](const auto& request) {
        using Request = std::decay_t<decltype(request)>;
        if constexpr (std::is_same_v<Request, PinTraffic::Sense>) {
          if (request.at > longest_run) return false;
          traffic.sensed = socket_link_.sense(request.at, request.sampled);
        } else {
          if constexpr (!std::is_same_v<Request, Recording>) {
            if (!in_order(request, device_->now())) return false;
          }
          socket_link_.send(request);
        }
        return true;
      },
      traffic.request);
  return taken ? tlm::TLM_OK_RESPONSE : tlm::TLM_GENERIC_ERROR_RESPONSE;
}

tlm::tlm_response_status DisplayModule::take_words(tlm::tlm_generic_payload& payload,
                                                   sc_core::sc_time& delay) {
  if (!payload.is_read() && !payload.is_write()) return tlm::TLM_OK_RESPONSE;
  const int chips = setup().bus.chips;
  PayloadWords words(payload, stride_, chips * right_chip_offset);
  if (words.status() != tlm::TLM_OK_RESPONSE) return words.status();
  // With a margin for the transfers themselves.
  if (sc_core::sc_time_stamp().to_seconds() + delay.to_seconds() > in_seconds(longest_run - 3600_s))
    return tlm::TLM_GENERIC_ERROR_RESPONSE;

  if (!host_) {
    host_ = Host::make(socket_link_);
    host_->set_pace({Pace::Kind::Gap});  // waiting is the initiator's job, and is checked
  }
  Driver& driver = host_->driver();
  resume(driver);
  const Time now = display_time();
  driver.wait_until(std::max(now + to_time(delay), device_->now()));
  const bool is_right = words.address() >= right_chip_offset;
  if (chips == 2) host_->select_chips(!is_right, is_right);
  tlm::tlm_response_status status = tlm::TLM_COMMAND_ERROR_RESPONSE;
  const auto nacks = [this] {
    return setup().bus.protocol == Protocol::I2c ? host_->i2c().nacks() : 0;
  };
  const std::uint64_t earlier_nacks = nacks();
  try {
    status = words.carry_out(*host_, register_for(words.address() % 2 == data_address));
  } catch (const InputError&) {
    // The bus cannot be read.
  }
  driver.flush();
  delay = std::max(delay, to_sc_time(driver.now() - now));
  return nacks() == earlier_nacks ? status : tlm::TLM_GENERIC_ERROR_RESPONSE;
}

}  // namespace lcdsim
