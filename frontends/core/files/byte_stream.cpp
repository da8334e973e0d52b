#include "byte_stream.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <vector>

#include <fcntl.h>
#include <lcdsim/buses/core/error.hpp>
#include <poll.h>
#include <unistd.h>
#include <zlib.h>

#include "stop.hpp"

namespace lcdsim {
namespace {

class File final : public ByteStream {
 public:
  // Without O_NONBLOCK, opening a named pipe would wait for its writer, whatever the time-out.
  explicit File(const std::string& path)
      : name_(name_of_input(path)),
        descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_NONBLOCK)) {
    if (descriptor_ < 0) fail();
  }
  ~File() override { close(descriptor_); }
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  std::size_t read(char* into, std::size_t count) override {
    std::size_t filled = 0;
    while (filled < count && !ended_ && wait_for_bytes()) {
      const ssize_t got = ::read(descriptor_, into + filled, count - filled);
      if (got < 0 && errno != EINTR && errno != EAGAIN) fail();
      ended_ = got == 0;
      filled += std::max<ssize_t>(got, 0);
    }
    return filled;
  }

 private:
  bool wait_for_bytes() {
    constexpr int milliseconds_between_checks = 100;
    pollfd state{descriptor_, POLLIN, 0};
    while (poll(&state, 1, stop_requested() ? 0 : milliseconds_between_checks) <= 0 && !ended_)
      ended_ = stop_requested();
    return !ended_;
  }

  [[noreturn]] void fail() const {
    if (errno == EISDIR) throw InputError("{}: is a folder, not a file", name_);
    throw InputError("{}: cannot be read: {}", name_, std::strerror(errno));
  }

  std::string name_;
  int descriptor_;
  bool ended_ = false;
};

class Gunzip final : public ByteStream {
 public:
  Gunzip(std::unique_ptr<ByteStream> source, std::string name)
      : source_(std::move(source)), name_(std::move(name)), packed_(2) {
    constexpr int gzip_header = 16;
    refill();
    is_gzip_ = stream_.avail_in == 2 && packed_[0] == first_byte && packed_[1] == 0x8B;
    if (is_gzip_ && inflateInit2(&stream_, MAX_WBITS + gzip_header) != Z_OK) throw std::bad_alloc();
  }
  ~Gunzip() override { inflateEnd(&stream_); }

  std::size_t read(char* into, std::size_t count) override {
    if (is_gzip_) return unpack(into, count);
    const auto peeked = static_cast<uInt>(std::min<std::size_t>(stream_.avail_in, count));
    std::memcpy(into, stream_.next_in, peeked);
    stream_.next_in += peeked;
    stream_.avail_in -= peeked;
    return peeked + source_->read(into + peeked, count - peeked);
  }
  bool cut_off() const override { return cut_off_; }

 private:
  static constexpr Bytef first_byte = 0x1F;

  bool refill() {
    if (is_gzip_) packed_.resize(std::size_t{1} << 16);
    stream_.next_in = packed_.data();
    stream_.avail_in =
        static_cast<uInt>(source_->read(reinterpret_cast<char*>(packed_.data()), packed_.size()));
    return stream_.avail_in > 0;
  }

  std::size_t unpack(char* into, std::size_t count) {
    stream_.next_out = reinterpret_cast<Bytef*>(into);
    stream_.avail_out = static_cast<uInt>(count);
    while (stream_.avail_out > 0) {
      const bool has_input = stream_.avail_in > 0 || refill();
      // One member may follow another. Anything else after one is padding.
      if (is_between_members_ && (!has_input || *stream_.next_in != first_byte)) break;
      const int status = inflate(&stream_, Z_NO_FLUSH);
      cut_off_ = status == Z_BUF_ERROR;
      if (cut_off_) break;
      is_between_members_ = status == Z_STREAM_END;
      if (is_between_members_) {
        inflateReset(&stream_);
      } else if (status != Z_OK) {
        throw InputError("{}: cannot be read: {}", name_,
                         stream_.msg != nullptr ? stream_.msg : zError(status));
      }
    }
    return count - stream_.avail_out;
  }

  std::unique_ptr<ByteStream> source_;
  std::string name_;
  std::vector<Bytef> packed_;
  z_stream stream_{};
  bool is_gzip_ = false, is_between_members_ = false, cut_off_ = false;
};

}  // namespace

std::string name_of_input(const std::string& path) { return path == "-" ? "standard input" : path; }

std::unique_ptr<ByteStream> open_stream(const std::string& path) {
  return std::make_unique<File>(path);
}

std::unique_ptr<ByteStream> gunzipped(std::unique_ptr<ByteStream> source, const std::string& name) {
  return std::make_unique<Gunzip>(std::move(source), name);
}

}  // namespace lcdsim
