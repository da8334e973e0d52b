// Any bytes as a capture: they are read with time running forwards, or refused with an InputError.

#include <cstdlib>

#include <lcdsim/frontends/sources/capture/routing.hpp>
#include <sys/mman.h>
#include <unistd.h>
#include <zip.h>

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

/// Checksums would keep any change from reaching a session's reader. So an input of parts that each
/// begin with "\n--NAME\n" is packed as a zip of them.
std::string packed(std::string_view input) {
  constexpr std::string_view mark = "\n--";
  if (!starts_with(input, mark)) return std::string(input);
  zip_source_t* const memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* const archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (std::size_t at = 0, end = 0; at < input.size(); at = end) {
    end = std::min(input.find(mark, at + mark.size()), input.size());
    std::string_view part = input.substr(at + mark.size(), end - at - mark.size());
    const std::string name(part.substr(0, part.find('\n')));
    part.remove_prefix(std::min(name.size() + 1, part.size()));
    zip_source_t* const entry = zip_source_buffer(archive, part.data(), part.size(), 0);
    const zip_int64_t index = zip_file_add(archive, name.c_str(), entry, 0);
    index < 0 ? zip_source_free(entry)
              : void(zip_set_file_compression(archive, index, ZIP_CM_STORE, 0));
  }
  if (zip_close(archive) != 0) zip_discard(archive);
  std::string bytes;
  if (zip_stat_t status; zip_source_stat(memory, &status) == 0 && zip_source_open(memory) == 0) {
    bytes.resize(status.size);
    zip_source_read(memory, bytes.data(), bytes.size());
    zip_source_close(memory);
  }
  zip_source_free(memory);
  return bytes;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const int file = memfd_create("capture", 0);
  const std::string bytes = packed({reinterpret_cast<const char*>(data), size});
  if (ftruncate(file, 0) != 0 ||
      pwrite(file, bytes.data(), bytes.size(), 0) != static_cast<ssize_t>(bytes.size()))
    std::abort();
  capture::Hints hints;
  if (size % 4 == 1) hints.sample_rate = Frequency{24e6};
  if (size % 4 == 2) hints.time_unit = 1_us;
  try {
    const auto reader = capture::open(fmt::format("/proc/self/fd/{}", file), hints);
    if (size % 8 == 7) capture::Routing(*reader, Setup("hd44780-16x2").port(), {});
    std::vector<PinSet> routes;
    for (std::size_t index = 0; index < reader->channels.size(); ++index)
      routes.push_back(index == 2 ? PinSet() : static_cast<Pin>(index % pin_count));
    OrderCheck link;
    capture::EdgeSink sink(link, 0_ps, {});
    capture::Comparators comparators("hd44780-16x2");
    sink.comparators = &comparators;
    reader->read(routes, sink);
    sink.flush();
  } catch (const InputError&) {
  }
  return 0;
}
