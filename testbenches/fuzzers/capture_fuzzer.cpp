// Any bytes as a capture: they are read with time running forwards, or refused with an InputError.

#include <cstdlib>

#include <lcdsim/frontends/capture/reader.hpp>
#include <sys/mman.h>
#include <unistd.h>

namespace {

using namespace lcdsim;

class OrderCheck final : public Link {
 public:
  void send(Span<Edge> edges) override {
    for (const Edge& edge : edges) {
      if (edge.at < last_ || edge.at > longest_run) std::abort();
      last_ = edge.at;
    }
  }
  void send(const Burst& /*burst*/) override {}
  Levels sense(Time /*at*/, PinSet /*pins*/) override { return {}; }

 private:
  Time last_{};
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const int file = memfd_create("capture", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, data, size, 0) != static_cast<ssize_t>(size))
    std::abort();
  capture::Hints hints;
  if (size % 4 == 1) hints.sample_rate = Frequency{24e6};
  if (size % 4 == 2) hints.time_unit = 1_us;
  try {
    const auto reader = capture::open(fmt::format("/proc/self/fd/{}", file), hints);
    std::vector<PinSet> routes;
    for (std::size_t index = 0; index < reader->channels.size(); ++index)
      routes.emplace_back(static_cast<Pin>(index % pin_count));
    OrderCheck link;
    capture::EdgeSink sink(link, 0_ps, {});
    reader->read(routes, sink);
    sink.flush();
  } catch (const InputError&) {
  }
  return 0;
}
