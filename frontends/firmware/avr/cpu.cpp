#include "cpu.hpp"

#include <algorithm>
#include <cstring>

#include <avr_flash.h>
#include <avr_watchdog.h>
#include <sim_avr.h>
#include <sim_core.h>

// simavr's list of cores, which it has no header for.
extern "C" avr_kind_t* avr_kind[];

namespace lcdsim::firmware::avr {
namespace {

/// Bounds the time for which a wild jump goes unnoticed.
constexpr Cycle longest_burst = 1000;
constexpr std::size_t max_stack_saved = 512;
constexpr IoAddress io_start = 0x20;

constexpr std::uint16_t rjmp_to_itself = 0xCFFF;
constexpr bool is_in(std::uint16_t op) { return (op & 0xF800) == 0xB000; }
constexpr bool is_out(std::uint16_t op) { return (op & 0xF800) == 0xB800; }
constexpr bool is_sbi_or_cbi(std::uint16_t op) { return (op & 0xFD00) == 0x9800; }
constexpr bool is_sbis_or_sbic(std::uint16_t op) { return (op & 0xFD00) == 0x9900; }
constexpr bool is_sbrs_or_sbrc(std::uint16_t op) { return (op & 0xFC08) == 0xFC00; }
constexpr bool is_lds_or_sts(std::uint16_t op) { return (op & 0xFC0F) == 0x9000; }
constexpr bool is_and(std::uint16_t op) { return (op & 0xFC00) == 0x2000; }
constexpr bool is_andi(std::uint16_t op) { return (op & 0xF000) == 0x7000; }
constexpr int rd(std::uint16_t op) { return op >> 4 & 0x1F; }
constexpr int rr(std::uint16_t op) { return (op >> 5 & 0x10) | (op & 0xF); }
constexpr std::uint8_t bit_operand(std::uint16_t op) { return 1U << (op & 7); }

avr_t* make_core(const std::string& mcu) {
  for (avr_kind_t** kind = avr_kind; *kind != nullptr; ++kind) {
    for (const char* name : (*kind)->names) {
      if (name != nullptr && name == mcu) return (*kind)->make();
    }
  }
  throw InputError("this system's simavr has no {}", mcu);
}

/// simavr goes through with a wild access after flagging it, so each address has to be backed.
void widen(std::uint8_t*& memory, std::size_t used, std::size_t size) {
  auto* const wide = static_cast<std::uint8_t*>(std::calloc(size, 1));
  if (wide == nullptr) throw std::bad_alloc();
  std::memcpy(wide, memory, used);
  std::free(std::exchange(memory, wide));
}

}  // namespace

/// simavr's callbacks.
struct Cpu::Hooks {
  avr_io_t module{};

  static Cpu& cpu_of(avr_t* avr) { return *static_cast<Cpu*>(avr->custom.data); }

  static std::uint8_t read(avr_t* avr, avr_io_addr_t address, void* /*param*/) {
    const Cpu& cpu = cpu_of(avr);
    const std::uint16_t op = cpu.word_at(avr->pc);
    if (is_sbi_or_cbi(op)) return cpu.bus_->read({address, avr->cycle, bit_operand(op)});
    return cpu.bus_->read({address, avr->cycle + (is_in(op) || is_sbis_or_sbic(op) ? 0 : 1)});
  }

  /// A write takes effect as its instruction ends.
  static void write(avr_t* avr, avr_io_addr_t address, std::uint8_t value, void* /*param*/) {
    const Cpu& cpu = cpu_of(avr);
    const std::uint16_t op = cpu.word_at(avr->pc);
    cpu.bus_->write({address, avr->cycle + (is_out(op) ? 1 : 2),
                     is_sbi_or_cbi(op) ? bit_operand(op) : std::uint8_t{0}},
                    value);
  }

  static int ioctl(avr_io_t* io, std::uint32_t request, void* /*param*/) {
    if (request == AVR_IOCTL_WATCHDOG_RESET) cpu_of(io->avr).bus_->wdr();
    if (request == AVR_IOCTL_FLASH_SPM) cpu_of(io->avr).bus_->spm();
    return 0;
  }

  static void log(avr_t* avr, int level, const char* format, va_list /*arguments*/) {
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
};

Cpu::Cpu(const std::string& mcu, const Image& image)
    : avr_(make_core(mcu)),
      hooks_(std::make_unique<Hooks>()),
      entry_(image.entry),
      code_end_(static_cast<Address>(image.flash.size())) {
  if (code_end_ > avr_->flashend + 1) {
    const auto room = avr_->flashend + 1;
    std::free(avr_);
    throw InputError("{}: needs {} bytes of flash, and the {} has {}", image.name, code_end_, mcu,
                     room);
  }
  avr_global_logger_set(Hooks::log);
  // These would add simavr's peripherals.
  avr_->init = avr_->reset = nullptr;
  avr_init(avr_);
  widen(avr_->data, avr_->ramend + 1, std::size_t{1} << 17);
  widen(avr_->flash, avr_->flashend + 1, (std::size_t{1} << 24) + 4);
  std::copy(image.flash.begin(), image.flash.end(), avr_->flash);
  avr_->custom.data = this;
  hooks_->module.ioctl = Hooks::ioctl;
  avr_register_io(avr_, &hooks_->module);
}

Cpu::~Cpu() {
  avr_terminate(avr_);
  std::free(avr_);
}

void Cpu::reset(Bus& bus, IoAddress ram_start) {
  bus_ = &bus;
  for (IoAddress address = io_start; address < std::min<IoAddress>(ram_start, MAX_IOs + 31);
       ++address) {
    avr_->data[address] = 0;
    if ((address >= R_SPL && address <= R_SREG) || address == avr_->rampz || address == avr_->eind)
      continue;
    avr_->io[AVR_DATA_TO_IO(address)].r.c = Hooks::read;
    avr_->io[AVR_DATA_TO_IO(address)].w.c = Hooks::write;
  }
  std::fill(std::begin(avr_->sreg), std::end(avr_->sreg), 0);
  _avr_sp_set(avr_, avr_->ramend);
  avr_->pc = entry_;
  crash_.clear();
  wake();
}

void Cpu::clear_ram() { std::fill_n(avr_->data, avr_->ramend + 1, 0); }

void Cpu::run(Cycle end) {
  avr_->run_cycle_count = std::min(end - std::min(end, cycle()), longest_burst);
  avr_->pc = avr_run_one(avr_);
  // simavr marks this by a state, and returns at once.
  has_just_enabled_ = std::exchange(avr_->interrupt_state, 0) != 0;
  if (crash_.empty() && (avr_->pc >= code_end_ || avr_->state == cpu_Crashed))
    crash_ = "it ran past the end of the program";
}

void Cpu::yield() { avr_->run_cycle_count = 0; }
void Cpu::stall(Cycle cycles) { avr_->cycle += cycles; }
Cycle Cpu::cycle() const { return avr_->cycle; }
bool Cpu::interrupts_enabled() const { return avr_->sreg[S_I] != 0; }
bool Cpu::is_asleep() const { return avr_->state == cpu_Sleeping; }
void Cpu::wake() { avr_->state = cpu_Running; }
bool Cpu::jumps_to_itself() const { return word_at(avr_->pc) == rjmp_to_itself; }
std::size_t Cpu::eeprom_size() const { return avr_->e2end + 1; }

void Cpu::enter_interrupt(int vector) {
  stall(2 + _avr_push_addr(avr_, avr_->pc));
  avr_->sreg[S_I] = 0;
  avr_->pc = vector * avr_->vector_size;
}

std::uint16_t Cpu::word_at(Address address) const {
  return avr_->flash[address] | avr_->flash[address + 1] << 8;
}
std::uint16_t Cpu::next_opcode() const {
  return word_at(avr_->pc + (is_lds_or_sts(word_at(avr_->pc)) ? 4 : 2));
}

IoAddress Cpu::read_next() const {
  const std::uint16_t op = next_opcode();
  if (is_in(op)) return io_start + ((op >> 5 & 0x30) | (op & 0xF));
  return is_sbis_or_sbic(op) ? io_start + (op >> 3 & 0x1F) : 0;
}

std::uint8_t Cpu::tested_bits() const {
  const std::uint16_t load = word_at(avr_->pc), op = next_opcode();
  if (is_sbis_or_sbic(load)) return bit_operand(load);
  if (is_sbrs_or_sbrc(op) && rd(op) == rd(load)) return bit_operand(op);
  if (is_andi(op) && (rd(op) | 0x10) == rd(load)) return (op >> 4 & 0xF0) | (op & 0xF);
  if (is_and(op) && (rd(op) == rd(load)) != (rr(op) == rd(load)))
    return avr_->data[rd(op) == rd(load) ? rr(op) : rd(op)];
  return 0xFF;
}

void Cpu::save(CpuState& state) const {
  const std::size_t end = avr_->ramend + 1, top = std::min<std::size_t>(_avr_sp_get(avr_) + 1, end);
  state.pc = avr_->pc;
  state.stack.assign(avr_->data + top, avr_->data + std::min(end, top + max_stack_saved));
  state.address_size = avr_->address_size;
}

std::pair<Address, std::uint16_t> Cpu::spm_operands() const {
  const std::uint8_t* const r = avr_->data;
  return {(avr_->rampz != 0 ? r[avr_->rampz] << 16 : 0) | r[R_ZH] << 8 | r[R_ZL], r[1] << 8 | r[0]};
}

std::uint8_t& Cpu::programmed(Address address) {
  address &= avr_->flashend;
  code_end_ = std::max(code_end_, address + 1);
  return avr_->flash[address];
}

}  // namespace lcdsim::firmware::avr
