// Expected values are from the ARMv7-M Architecture Reference Manual, B1.5 and B3.

#include <lcdsim/frontends/core/source_lines/dwarf_lines.hpp>

#include "rig.hpp"

namespace lcdsim::test {
namespace {

using Words = std::vector<Word>;

Words said_by(const std::string& source, std::size_t count) {
  Rig rig(compiled(source));
  rig.run();
  CHECK(rig.end);
  return rig.results(count);
}

}  // namespace

TEST_CASE("priorities, their grouping and the masks decide which exception runs") {
  NEEDS_CLANG();
  CHECK(said_by(R"(
void irq0(void) { SAY(10); REG(0xE000E200) = 2; SAY(11); }
void irq1(void) { SAY(REG(0xE000ED04) & 0x1FF); }
int main(void) {
  REG(0xE000E400) = 0x405F; REG(0xE000E100) = 3; SAY(REG(0xE000E400));
  REG(0xE000E200) = 1;
  REG(0xE000ED0C) = 0x05FA0400; REG(0xE000E200) = 1;
  __asm volatile("msr basepri, %0" :: "r"(0x40)); REG(0xE000EF00) = 1; SAY(1);
  __asm volatile("cpsid i; msr basepri, %0; wfi" :: "r"(0)); SAY(2);
  __asm volatile("cpsie i"); SAY(3); END();
})",
                11) == Words{0x4050, 10, 17, 11, 10, 11, 17, 1, 2, 17, 3});
}

TEST_CASE(
    "an exception keeps the flags, an IT block, the FPU's registers and the stack's alignment") {
  NEEDS_CLANG();
  Rig rig(assembled(R"(ldr r0, =0x20001004; msr psp, r0; movs r0, #2; msr control, r0
vmov.f32 s1, #1.0; movs r1, #0; itte eq; svceq #0; addeq r1, #5; addne r1, #7; mov r6, sp; vmov r7, s1; b 1f
.global svc; .thumb_func
svc: mov r4, lr; mrs r5, psp; vmov.f32 s1, #2.0; movs r1, #9; bx lr
.ltorg; 1:)"));
  rig.cpu.scb.cpacr = 0xF00000;
  rig.run();
  const auto& r = rig.end.value().snapshot.r;
  CHECK(Words{r[1], r[4], r[5], r[6], r[7]} ==
        Words{5, 0xFFFFFFED, 0x20001000 - 0x68, 0x20001004, 0x3F800000});
}

TEST_CASE("SysTick counts its period, and wakes the core") {
  NEEDS_CLANG();
  const Words said = said_by(R"(
void tick(void) { SAY(REG(0xE0001004)); }
int main(void) {
  REG(0xE000EDFC) = 1 << 24; REG(0xE0001000) = 1; REG(0xE000E014) = 999; REG(0xE000E010) = 3;
  __asm volatile("wfi; wfi"); SAY(REG(0xE000E010)); SAY(REG(0xE000E010)); END();
})",
                             4);
  CHECK(said[1] - said[0] == 8 * 1000);
  CHECK(Words{said[2], said[3]} == Words{0x10003, 3});
}

TEST_CASE("a bit-band alias reads and writes one bit") {
  NEEDS_CLANG();
  CHECK(said_by("int main(void) { SAY(0x101); REG(0x22000000) = 0; REG(0x2200007C) = 1; "
                "SAY(REG(0x22000020)); END(); }",
                2) == Words{0x80000100, 1});
}

TEST_CASE("a fault sets its status bits, and becomes a hard fault unless it is enabled") {
  NEEDS_CLANG();
  const std::pair<const char*, Words> table[] = {
      {"SAY(REG(0x30000000));", {3, 0x8200, 0x40000000}},
      {"REG(0xE000ED24) = 1 << 17; REG(0x08000000) = 0;", {5, 0x8200, 0}},
      {"REG(0xE000ED24) = 1 << 18; __asm(\"udf #0\");", {6, 0x10000, 0}},
      {"((void (*)(void))results[9])();", {3, 0x20000, 0x40000000}},
      {"((void (*)(void))0x30000001)();", {3, 0x100, 0x40000000}},
      {"__asm(\"vmov s0, r0\");", {3, 0x80000, 0x40000000}},
      {"__asm(\"ldrd r2, r3, [%0]\" :: \"r\"(0x20000002));", {3, 0x1000000, 0x40000000}},
      {"REG(0xE000ED14) |= 16; SAY(results[8] / results[9]);", {3, 0x2000000, 0x40000000}}};
  for (const auto& [body, status] : table) {
    INFO(body);
    CHECK(said_by(fmt::format("void fault(void) {{ SAY(REG(0xE000ED04) & 0x1FF); "
                              "SAY(REG(0xE000ED28)); SAY(REG(0xE000ED2C)); END(); }}\n"
                              "int main(void) {{ {} for (;;); }}",
                              body),
                  3) == status);
  }
  Rig m3(assembled("qadd r0, r0, r0"), CpuSpeed::Typical, Core::M3);
  m3.run();
  CHECK(m3.cpu.is_locked_up());
  CHECK(m3.faults == Names{"it met the undefined instruction 0xfa80f080"});
}

TEST_CASE("callers are found through an exception") {
  NEEDS_CLANG();
  for (const char* level : {"-O0", "-O1 -fno-inline -fno-optimize-sibling-calls"}) {
    Rig rig(compiled(R"(void leaf(void) { END(); }
void tick(void) { leaf(); SAY(1); }
void wait(void) { while (!results[0]) {} }
int main(void) { REG(0xE000E014) = 999; REG(0xE000E010) = 7;
  wait(); })",
                     level));
    rig.run();
    Names places;
    for (const Address call : backtrace_of(rig.program, rig.end.value().snapshot)) {
      const Function& caller = *rig.program.function_at(call);
      for (const SourceLine& place : lines_at(*rig.program.dwarf, caller.start, caller.name, call))
        places.push_back(fmt::format("{}:{}", place.function, place.line));
    }
    CHECK(places == Names{"leaf:1", "tick:2", "wait:3", "main:5"});
  }
}

}  // namespace lcdsim::test
