// A program as one was written for release 1.0. It must go on building and passing as it is.

#include <iostream>

#include <lcdsim/buses/names.hpp>
#include <lcdsim/models/host/routines.hpp>
#include <lcdsim/models/pcf8574/backpack.hpp>
#include <lcdsim/models/rulebook.hpp>

using namespace lcdsim;

namespace {

bool is_i2c(Bus bus) {
  switch (bus) {
    case Bus::I2c:
    case Bus::Pcf8574:
      return true;
    default:
      return false;
  }
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape)
  Setup setup(find_display("hd44780-20x4").name);
  setup.bus = Bus::Pcf8574;
  const auto device = make_device(setup);
  DirectLink link(*device);
  const auto host = Host::make(link);
  initialise(*host);
  host->write(Register::Data, device->encode("Released"));
  std::cout << trimmed(host->look().text()[0]) << ' ' << to_string(setup.bus) << ' '
            << is_i2c(setup.bus) << ' ' << to_string(setup.family().least_supply) << ' '
            << find_rule("fSCL", &setup.family()).name << ' '
            << pcf8574::PortWiring::parse("").port_for(Pin::E) + 0 << ' ' << families().size()
            << '\n';
  return device->verdict().passed() ? 0 : 1;
}
