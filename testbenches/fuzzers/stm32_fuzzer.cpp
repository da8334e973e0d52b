// Any bytes as an STM32's code, which runs for a while with registers that point at its
// peripherals. It may crash, but lcdsim may not.

#include <lcdsim/frontends/sources/firmware/probe.hpp>
#include <lcdsim/frontends/sources/firmware/program_file.hpp>
#include <lcdsim/models/mcu/stm32/machine.hpp>

namespace {

using namespace lcdsim;
using namespace lcdsim::firmware;

/// Vectors, and a loop that takes pairs of an address and a value from what follows it: it reads
/// the one and writes the other. The first zero address ends it, and the rest is run.
std::string image_of(const std::uint8_t* data, std::size_t size) {
  constexpr std::uint32_t words = 128, start = 0x08000000 + 4 * words + 1;
  constexpr std::uint16_t loop[] = {0xA003,   // adr r0, pairs
                                    0xC806,   // 1: ldm r0!, {r1, r2}
                                    0xB111,   // cbz r1, 2f
                                    0x680B,   // ldr r3, [r1]
                                    0x600A,   // str r2, [r1]
                                    0xE7FA,   // b 1b
                                    0x4687,   // 2: mov pc, r0
                                    0x4770};  // handler: bx lr
  std::vector<std::uint32_t> vectors(words, start + 14);
  vectors[0] = 0x20004000;
  vectors[1] = start;
  std::string image(reinterpret_cast<const char*>(vectors.data()), std::size_t{4} * words);
  image.append(reinterpret_cast<const char*>(loop), sizeof loop);
  return image.append(data, data + size);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const mcu::Program program = parse_program("fuzz.bin", image_of(data, size));
  const board::Pinout pinout{board::Naming().add_ports()};
  for (const char* name : {"stm32f103ze", "stm32f407zg"}) {
    Probe probe(Bus::I2c, pinout.naming);
    Checker checker("mcu");
    std::string serial;
    board::Board board(probe, pinout, 3.3_V, checker, serial);
    const auto chip = mcu::stm32::make_machine({name, 8_MHz}, program, board);
    chip->run_until(1_ms);
    chip->backtrace_at(forever);
  }
  return 0;
}
