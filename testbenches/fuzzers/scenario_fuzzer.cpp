// Any text as a scenario: it is compiled, or refused with an InputError. It is never run, since
// steps write files.

#include <lcdsim/frontends/run/scenario/scenario.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string text(data, data + size);
  // Without slashes, the images that it names all lie in a folder that does not exist.
  for (char& c : text) c = c == '/' || c == '\\' ? '_' : c;
  try {
    lcdsim::scenario::parse("/nonexistent/fuzz.yaml", text);
  } catch (const lcdsim::InputError&) {
  }
  return 0;
}
