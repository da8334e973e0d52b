// The AVR core beside simavr's, an instruction at a time.

#include <random>

#include <fmt/core.h>
#include <lcdsim/models/mcu/avr/cpu.hpp>
#include <sim_avr.h>
#include <sim_core.h>

#include "support/catch.hpp"

namespace lcdsim::mcu::avr {
namespace {

using Code = std::vector<std::uint16_t>;

Image image_of(const Code& code, std::size_t size) {
  std::vector<std::uint8_t> bytes(size);
  for (std::size_t index = 0; index < size; ++index)
    bytes[index] =
        index / 2 < code.size() ? code[index / 2] >> index % 2 * 8 : index * 7 + index / 251;
  Program program;
  program.segments.push_back({0, {bytes.begin(), bytes.end()}});
  return Image(program);
}

/// A core whose I/O registers are only memory.
class Ours final : private Cpu::Bus {
 public:
  Ours(const Chip& chip, const Image& image) : cpu(chip, image) { cpu.reset(*this); }

  Address pc() const {
    CpuState state;
    cpu.save(state);
    return state.pc;
  }
  std::uint8_t operator[](Address address) const { return io.at(address) | cpu.peek(address); }

  Cpu cpu;
  std::array<std::uint8_t, 0x4200> io{};

 private:
  std::uint8_t read(const Cpu::Access& access) override { return io.at(access.address); }
  void write(const Cpu::Access& access, std::uint8_t value) override {
    io.at(access.address) = value;
  }
  bool requests_interrupt() const override { return false; }
  void wdr() override {}
  void spm() override {}
};

class Simavr {
 public:
  Simavr(const Chip& chip, const Image& image) : avr_(avr_make_mcu_by_name(chip.name.c_str())) {
    avr_global_logger_set([](avr_t*, int, const char*, va_list) {});
    avr_->init = avr_->reset = nullptr;  // which would add its peripherals
    avr_init(avr_);
    std::fill_n(avr_->data, Cpu::SPL, 0);
    std::copy(image.flash.begin(), image.flash.end(), avr_->flash);
  }
  ~Simavr() {
    avr_terminate(avr_);
    std::free(avr_);
  }
  Simavr(const Simavr&) = delete;
  Simavr& operator=(const Simavr&) = delete;

  avr_t* operator->() const { return avr_; }
  void step() {
    avr_->run_cycle_count = 0;
    avr_->state = cpu_Running;
    avr_->pc = avr_run_one(avr_);
    READ_SREG_INTO(avr_, avr_->data[R_SREG]);
  }

 private:
  avr_t* avr_;
};

constexpr std::uint16_t ldi(int d, unsigned k) {
  return 0xE000 | (k & 0xF0) << 4 | (d - 16) << 4 | (k & 0xF);
}
constexpr std::uint16_t out(int address, int r) {
  return 0xB800 | (address & 0x30) << 5 | r << 4 | (address & 0xF);
}
constexpr std::uint16_t mov(int d, int r) { return 0x2C00 | (r & 0x10) << 5 | d << 4 | (r & 0xF); }
constexpr std::uint16_t push(int r) { return 0x920F | r << 4; }

/// Values near those at which the flags turn, pointers into RAM, and a stack to return by.
Code scrambled(std::mt19937& random, const Chip& chip) {
  constexpr std::uint8_t edges[] = {0, 1, 0x0F, 0x10, 0x7F, 0x80, 0x81, 0xFE, 0xFF};
  const auto byte = [&] {
    return random() % 2 == 0 ? edges[random() % std::size(edges)] : random() % 256;
  };
  Code code = {ldi(16, random() % 256), push(16),     ldi(16, 1), push(16), push(0),
               ldi(16, byte()),         out(0x3F, 16)};
  if (chip.flash_size <= 0x20000) code[4] = 0;
  if (chip.flash_size > 0x10000)
    code.insert(code.end(), {ldi(16, random() % 2), out(0x3B, 16), out(0x3C, 16)});
  for (int index = 0; index < 16; ++index)
    code.insert(code.end(), {ldi(16, byte()), mov(index, 16)});
  for (int index = 16; index < 32; ++index)
    code.push_back(ldi(index, index > X && index % 2 == 1 ? 3 : byte()));
  return code;
}

/// The manual leaves it open what a pointer that steps does to itself.
bool is_undefined(const Instruction& in) {
  const bool steps =
      in.op == Op::LdInc || in.op == Op::LdDec || in.op == Op::StInc || in.op == Op::StDec;
  return ((steps || (in.op == Op::Ldd && in.r == X)) && in.d / 2 == in.r / 2) ||
         ((in.op == Op::Lpm || in.op == Op::Elpm) && in.k == 1 && in.d >= Z);
}

TEST_CASE("every opcode gives simavr's registers, flags, memory and cycles") {
  const Chip chip = chip_named(GENERATE("atmega8", "atmega328p", "atmega2560"));
  std::mt19937 random(chip.flash_size);
  Image image = image_of({}, chip.flash_size);
  int compared = 0;
  // The larger the chip, the dearer it is to set up.
  for (int opcode = 0; opcode <= 0xFFFF;
       opcode += 1 + static_cast<int>(random() % (chip.flash_size / 8192))) {
    Code code = scrambled(random, chip);
    const std::size_t steps = code.size() + 1;
    code.push_back(opcode);
    code.push_back(has_second_word(opcode) ? random() % 0x400 : random() % 4 == 0 ? 0x940C : 0);
    const Instruction in = decode(opcode, code.back());
    const bool leaves_flash =
        (in.op == Op::Jmp || in.op == Op::Call) && 2U * in.k >= chip.flash_size;
    if (in.op == Op::Invalid || is_undefined(in) || leaves_flash) continue;
    for (std::size_t index = 0; index < 2 * code.size(); ++index)
      image.flash[index] = code[index / 2] >> index % 2 * 8;

    Ours ours(chip, image);
    Simavr theirs(chip, image);
    for (std::size_t step = 0; step < steps; ++step) ours.cpu.run(0);
    // ELPM and its kin, on a chip without RAMPZ.
    if (!ours.cpu.crash().empty() && chip.flash_size <= 0x10000) continue;
    for (std::size_t step = 0; step < steps; ++step) theirs.step();
    std::string differences;
    if (ours.pc() != (theirs->pc & (chip.flash_size - 1))) differences += " PC";
    if (ours.cpu.cycle() != theirs->cycle) differences += " cycles";
    for (Address address = 0; address <= chip.ram_end;
         address = address == 0x460 && chip.ram_end > 0x480 ? chip.ram_end - 16 : address + 1) {
      if (ours[address] != theirs->data[address])
        differences += fmt::format(" {:X}h={:02X}h, not {:02X}h", address, ours[address],
                                   theirs->data[address]);
    }
    if (!differences.empty())
      FAIL_CHECK(fmt::format("{} {:04X}h:{}", chip.name, opcode, differences));
    ++compared;
  }
  CHECK(compared > 3000);
}

TEST_CASE("a delay loop that is skipped ends as if each turn had run, wherever it is cut") {
  const Chip chip = chip_named("atmega328p");
  constexpr std::uint16_t dec = 0x958A, sbiw = 0x9701, subi = 0x5081, sbci_25 = 0x4090,
                          sbci_26 = 0x40A0, spin = 0xCFFF;
  const auto brne = [](int back) {
    return static_cast<std::uint16_t>(0xF401 | (-back & 0x7F) << 3);
  };
  const Code loops[] = {{dec, brne(2)},
                        {sbiw, brne(2)},
                        {subi, sbci_25, sbci_26, brne(4)},
                        {subi, sbci_25, sbci_25, brne(4)}};
  std::mt19937 random(1);
  for (int count = 0; count < 400; ++count) {
    Code code = {ldi(24, random() % 256), ldi(25, random() % 4), ldi(26, random() % 2)};
    const Code& loop = loops[count % std::size(loops)];
    code.insert(code.end(), loop.begin(), loop.end());
    code.push_back(spin);
    const Image image = image_of(code, 64);
    Ours ours(chip, image);
    Simavr theirs(chip, image);
    for (Cycle end = 0; end < 6000;) {
      end = ours.cpu.cycle() + 1 + random() % (count % 3 == 0 ? 20 : 1500);
      ours.cpu.run(end);
      while (theirs->cycle < end) theirs.step();
      const auto state = [](Cycle cycle, Address pc, auto&& data) {
        return std::tuple(cycle, pc, data[24], data[25], data[26], data[Cpu::SREG]);
      };
      REQUIRE(state(ours.cpu.cycle(), ours.pc(), ours) ==
              state(theirs->cycle, theirs->pc, theirs->data));
    }
  }
}

}  // namespace
}  // namespace lcdsim::mcu::avr
