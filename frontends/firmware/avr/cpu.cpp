#include "cpu.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include <avr_eeprom.h>
#include <lcdsim/buses/core/names.hpp>

// NOLINTNEXTLINE(modernize-avoid-c-arrays): simavr's list of cores, which it has no header for.
extern "C" avr_kind_t* avr_kind[];

namespace lcdsim::firmware::avr {
namespace {

constexpr std::uint16_t jump_to_itself = 0xCFFF;
constexpr std::size_t max_stack_saved = 512;
/// Instructions that simavr may run in one call. It still stops for each timer and interrupt.
constexpr Cycle cycles_in_a_run = 1000;

avr_t* make_core(const std::string& mcu) {
  Names known;
  for (avr_kind_t** kind = avr_kind; *kind != nullptr; ++kind) {
    for (const char* name : (*kind)->names) {
      if (name != nullptr && name == mcu) return (*kind)->make();
      if (name != nullptr) known.emplace_back(name);
    }
  }
  throw unknown_name("MCU", mcu, known);
}

/// simavr goes through with a wild access after flagging it, so each address has to be backed.
void widen(std::uint8_t*& memory, std::size_t used, std::size_t size) {
  auto* const wide = static_cast<std::uint8_t*>(std::calloc(size, 1));
  if (wide == nullptr) throw std::bad_alloc();
  std::memcpy(wide, memory, used);
  std::free(std::exchange(memory, wide));
}

Cpu& cpu_of(avr_t* avr) { return *static_cast<Cpu*>(avr->custom.data); }

Cycle ring(avr_t* avr, Cycle /*when*/, void* /*param*/) {
  cpu_of(avr).on_alarm();
  return 0;
}

Cycle wake(avr_t* /*avr*/, Cycle /*when*/, void* /*param*/) { return 0; }

}  // namespace

Cpu::Cpu(const std::string& mcu, Frequency clock, const Image& image)
    : avr_(make_core(mcu)),
      cycle_ps_(1e12L / clock.hertz),
      code_end_(static_cast<Address>(image.flash.size())) {
  if (code_end_ > avr_->flashend + 1) {
    const auto room = avr_->flashend + 1;
    std::free(avr_);
    throw InputError("{}: needs {} bytes of flash, and the {} has {}", image.name, code_end_, mcu,
                     room);
  }
  avr_global_logger_set(log);
  avr_init(avr_);
  widen(avr_->data, avr_->ramend + 1, std::size_t{1} << 17);
  widen(avr_->flash, avr_->flashend + 1, (std::size_t{1} << 24) + 4);
  avr_->custom.data = this;
  avr_->frequency = static_cast<std::uint32_t>(clock.hertz);
  avr_->sleep = [](avr_t* /*avr*/, Cycle /*how_long*/) {};
  avr_->pc = avr_->reset_pc = image.entry;
  std::copy(image.flash.begin(), image.flash.end(), avr_->flash);
  if (auto eeprom = image.eeprom; !eeprom.empty()) {
    avr_eeprom_desc_t contents{eeprom.data(), 0, static_cast<std::uint32_t>(eeprom.size())};
    avr_ioctl(avr_, AVR_IOCTL_EEPROM_SET, &contents);
  }
  reset_hook_.reset = [](avr_io_t* io) { cpu_of(io->avr).on_reset(); };
  avr_register_io(avr_, &reset_hook_);
}

Cpu::~Cpu() {
  avr_terminate(avr_);
  std::free(avr_);
}

void Cpu::log(avr_t* avr, int level, const char* format, va_list /*arguments*/) {
  if (avr == nullptr || avr->custom.data == nullptr || level != LOG_ERROR) return;
  constexpr Named<std::string_view> causes[] = {{"Invalid Opcode", "it met an invalid opcode"},
                                                {"write address", "it wrote outside RAM"},
                                                {"read address", "it read outside RAM"}};
  for (const auto& [phrase, cause] : causes) {
    if (strcasestr(format, phrase.data()) == nullptr || !cpu_of(avr).crash_.empty()) continue;
    cpu_of(avr).crash_ = cause;
    avr->state = cpu_Crashed;
  }
}

Cpu::Writer Cpu::on_write(avr_io_addr_t address, Writer writer) {
  auto& slot = avr_->io[AVR_DATA_TO_IO(address)].w;
  const auto before = slot;
  slot.param = &writers_.emplace_back(std::move(writer));
  slot.c = [](avr_t*, avr_io_addr_t, std::uint8_t value, void* param) {
    (*static_cast<Writer*>(param))(value);
  };
  return [=](std::uint8_t value) {
    if (before.c != nullptr) return before.c(avr_, address, value, before.param);
    avr_->data[address] = value;
  };
}

Cpu::Reader Cpu::on_read(avr_io_addr_t address, Reader reader) {
  auto& slot = avr_->io[AVR_DATA_TO_IO(address)].r;
  const auto before = slot;
  slot.param = &readers_.emplace_back(std::move(reader));
  slot.c = [](avr_t*, avr_io_addr_t, void* param) { return (*static_cast<Reader*>(param))(); };
  return [=] {
    return before.c != nullptr ? before.c(avr_, address, before.param) : avr_->data[address];
  };
}

void Cpu::set_alarm(Cycle at) {
  if (at == no_cycle) return avr_cycle_timer_cancel(avr_, ring, nullptr);
  avr_cycle_timer_register(avr_, at > cycle() ? at - cycle() : 1, ring, nullptr);
}

Cycle Cpu::end_of_write() const {
  const bool is_out = (avr_->flash[avr_->pc + 1] & 0xF8) == 0xB8;
  return cycle() + (is_out ? 1 : 2);
}

Time Cpu::time_of(Cycle cycle) const {
  return Time(static_cast<std::int64_t>(cycle * cycle_ps_ + 0.5L));
}

Cycle Cpu::cycle_at(Time time) const {
  return static_cast<Cycle>(std::ceil(static_cast<long double>(time.count()) / cycle_ps_));
}

void Cpu::save(CpuState& state) const {
  const std::size_t end = avr_->ramend + 1;
  const std::size_t top =
      std::min<std::size_t>((avr_->data[R_SPL] | avr_->data[R_SPH] << 8) + 1, end);
  state.pc = avr_->pc;
  state.stack.assign(avr_->data + top, avr_->data + std::min(end, top + max_stack_saved));
  state.address_size = avr_->address_size;
}

void Cpu::run_until(Cycle end) {
  if (end <= cycle()) return;
  avr_->run_cycle_limit = cycles_in_a_run;
  avr_cycle_timer_register(avr_, end - cycle(), wake, nullptr);
  while (avr_->cycle < end && (avr_->state == cpu_Running || avr_->state == cpu_Sleeping) &&
         avr_->pc < code_end_) {
    avr_->run(avr_);
  }
  if (crash_.empty() && (avr_->pc >= code_end_ || avr_->state == cpu_Crashed))
    crash_ = "it ran past the end of the program";
}

bool Cpu::halted() const {
  if (!crash_.empty()) return false;
  const std::uint16_t opcode = avr_->flash[avr_->pc] | avr_->flash[avr_->pc + 1] << 8;
  const auto& timers = avr_->cycle_timers;
  const bool nothing_pending = timers.timer == nullptr;
  return avr_->state == cpu_Done ||
         (opcode == jump_to_itself && avr_->sreg[S_I] == 0 && nothing_pending);
}

}  // namespace lcdsim::firmware::avr
