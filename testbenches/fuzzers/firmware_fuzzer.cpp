// Any bytes as an ELF or Intel HEX file: they are loaded, or refused with an InputError.

#include <lcdsim/buses/core/error.hpp>
#include <lcdsim/frontends/sources/firmware/program_file.hpp>
#include <lcdsim/models/mcu/avr/image.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const auto program = lcdsim::firmware::parse_program("fuzz", std::string(data, data + size));
    program.function_at(lcdsim::mcu::avr::Image(program).entry);
  } catch (const lcdsim::InputError&) {
  }
  return 0;
}
