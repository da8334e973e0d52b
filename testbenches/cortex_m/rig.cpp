#include "rig.hpp"

#include <lcdsim/frontends/sources/firmware/program_file.hpp>

namespace lcdsim::test {
namespace {

Program built(const std::string& file, const std::string& source, const std::string& flags) {
  const Shell shell;
  shell.write(file, source);
  shell.write("link.ld", R"(SECTIONS {
  .text 0x08000000 : { *(.vectors) *(.text*) *(.rodata*) }
  .bss 0x20000000 : { *(.bss.results) *(.bss*) }
  /DISCARD/ : { *(.ARM.exidx*) }
})");
  shell.write("vectors.s", R"(.section .vectors, "a"
.weak fault, svc, pend_sv, tick, irq0, irq1
.word 0x20003F00, main, 0, fault, fault, fault, fault, 0, 0, 0, 0, svc, 0, 0, pend_sv, tick, irq0, irq1
)");
  const Finished made = shell.run(fmt::format(
      "clang --target=thumbv7em-none-eabihf -mcpu=cortex-m4 -ffreestanding -nostdlib -fuse-ld=lld "
      "-Wl,-T,link.ld,-e,main {} vectors.s {} -o test.elf",
      flags, file));
  INFO(made.err.substr(0, 2000));
  REQUIRE(made.status == 0);
  return firmware::load_program(shell.path("test.elf").string());
}

Memory memory_of(const Program& program) {
  Memory memory{{flash_base, std::vector<std::uint8_t>(flash_size)},
                {ram_base, std::vector<std::uint8_t>(ram_size)},
                {}};
  for (const auto& [address, bytes] : program.segments) {
    REQUIRE(memory.flash.holds(address, static_cast<Word>(bytes.size())));
    std::copy(bytes.begin(), bytes.end(), &memory.flash.bytes[address - flash_base]);
  }
  return memory;
}

}  // namespace

Program assembled(const std::string& lines) {
  return built(
      "test.s",
      ".syntax unified; .global main; .balign 16; .thumb_func\nmain:\n" + lines + "\nbkpt\n", "");
}

Program compiled(const std::string& source, const std::string& flags) {
  return built("test.c", R"(#include <stdint.h>
#define REG(address) (*(volatile uint32_t*)(address))
#define END() __asm volatile("bkpt")
__attribute__((section(".bss.results"))) volatile uint32_t results[32];
static volatile int said;
#define SAY(value) do { uint32_t what = (value); results[said++] = what; } while (0)
#line 1
)" + source,
               "-g " + flags);
}

Rig::Rig(Program code, CpuSpeed speed, Core core)
    : program(std::move(code)), memory(memory_of(program)), cpu(core, speed, memory) {
  cpu.reset(*this, flash_base);
}

void Rig::run() {
  constexpr Cycle limit = 100'000'000;
  while (!end && !cpu.is_locked_up() && cpu.cycle() < limit) {
    cpu.run(std::min(scheduler.next(), limit));
    scheduler.ring_until(cpu.cycle());
  }
}

std::vector<Word> Rig::results(std::size_t count) {
  std::vector<Word> words(count);
  std::memcpy(words.data(), memory.ram.bytes.data(), 4 * count);
  return words;
}

Word Rig::read(Word address, Word /*size*/) {
  if (!SystemControl::holds(address)) throw Fault{Fault::Data, address};
  scheduler.ring_until(cpu.cycle());
  return system.read(address & ~3U) >> 8 * (address % 4);
}

void Rig::write(Word address, Word size, Word value) {
  if (!SystemControl::holds(address)) throw Fault{Fault::Data, address};
  scheduler.ring_until(cpu.cycle());
  system.write(address & ~3U, value << 8 * (address % 4), ones(8 * size) << 8 * (address % 4));
}

void Rig::on_fault(const Fault& fault) {
  if (fault.kind != Fault::Breakpoint) return faults.push_back(to_string(fault));
  end.emplace(cpu);
  cycles = cpu.cycle() - 1;
  cpu.yield();
}

}  // namespace lcdsim::test
