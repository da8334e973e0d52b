// /dev/gpiochip0, as in Linux 6.12's gpiolib-cdev.c. Version 1 of the interface is put in the terms
// of version 2.

#include <algorithm>

#include <fcntl.h>
#include <linux/gpio.h>

#include "system.hpp"

namespace lcdsim::linux {
namespace {

using Flags = std::uint64_t;
constexpr Flags input = GPIO_V2_LINE_FLAG_INPUT, output = GPIO_V2_LINE_FLAG_OUTPUT;
constexpr Flags rising = GPIO_V2_LINE_FLAG_EDGE_RISING, falling = GPIO_V2_LINE_FLAG_EDGE_FALLING;
constexpr Flags active_low = GPIO_V2_LINE_FLAG_ACTIVE_LOW, pull_up = GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
constexpr Flags open_drain = GPIO_V2_LINE_FLAG_OPEN_DRAIN,
                open_source = GPIO_V2_LINE_FLAG_OPEN_SOURCE;
constexpr Flags pull_down = GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN,
                no_bias = GPIO_V2_LINE_FLAG_BIAS_DISABLED;
constexpr Flags biases = pull_up | pull_down | no_bias;
constexpr Flags known_flags = 2 * GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME - 2;

/// By their bits in version 1, in a request and in what is told of a line.
constexpr Flags request_flags[] = {input,       output,  active_low, open_drain,
                                   open_source, pull_up, pull_down,  no_bias};
constexpr Flags told_flag(int bit) {
  return bit == 0 ? Flags{GPIO_V2_LINE_FLAG_USED} : request_flags[bit];
}

/// How one line is asked for.
struct Config {
  Flags flags = 0;
  bool value = false, debounces = false;
};
using Configs = std::vector<Config>;

template <class Word, std::size_t Size>
void check_padding(const Word (&padding)[Size]) {
  require(std::count(padding, padding + Size, 0) == Size);
}

void check(Flags flags) {
  const auto count = [&](Flags some) { return __builtin_popcountll(flags & some); };
  require((flags & ~known_flags) == 0 && count(input | output) <= 1 &&
          count(open_drain | open_source) <= count(output));
  require(count(biases) <= count(input | output) &&
          (count(rising | falling) == 0 || count(input) == 1));
}

Configs configs_of(std::uint32_t old_flags, const std::uint8_t* values, std::size_t count) {
  require(old_flags >> std::size(request_flags) == 0);
  Flags flags = 0;
  for (std::size_t bit = 0; bit < std::size(request_flags); ++bit)
    flags |= (old_flags >> bit & 1) != 0 ? request_flags[bit] : 0;
  Configs configs;
  for (std::size_t index = 0; index < count; ++index)
    configs.push_back({flags, values != nullptr && values[index] != 0});
  return configs;
}

Configs configs_of(const gpio_v2_line_config& config, std::size_t count) {
  require(config.num_attrs <= GPIO_V2_LINE_NUM_ATTRS_MAX);
  check_padding(config.padding);
  Configs configs(count, {config.flags});
  // The first attribute that names a line counts.
  for (auto index = config.num_attrs; index-- > 0;) {
    const auto& [attribute, mask] = config.attrs[index];
    for (std::size_t line = 0; line < count; ++line) {
      if ((mask >> line & 1) == 0) continue;
      if (attribute.id == GPIO_V2_LINE_ATTR_ID_FLAGS) configs[line].flags = attribute.flags;
      if (attribute.id == GPIO_V2_LINE_ATTR_ID_DEBOUNCE)
        configs[line].debounces = attribute.debounce_period_us > 0;
      if (attribute.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
        configs[line].value = (attribute.values >> line & 1) != 0;
    }
  }
  return configs;
}

/// Lines that a program has asked for. They keep their levels once it lets go.
class Lines final : public File {
 public:
  Lines(System& system, std::vector<Offset> lines, const char* consumer, const Configs& configs,
        bool is_version_1)
      : File(system), lines_(std::move(lines)), is_version_1_(is_version_1) {
    for (const Offset line : lines_) {
      require(line >= 0 && line < line_count);
      require(system.claims.count(line) == 0 && std::count(lines_.begin(), lines_.end(), line) == 1,
              EBUSY);
    }
    for (const Config& config : configs) check(config.flags);
    for (std::size_t index = 0; index < lines_.size(); ++index) {
      // Without a direction, it stays what it is.
      const Offset line = lines_[index];
      const Flags direction = (pi_.outputs() & only(line)) != 0 ? output : input;
      system.claims[line] = {{consumer, strnlen(consumer, GPIO_MAX_NAME_SIZE)},
                             direction | (configs[index].flags & active_low)};
    }
    configure(configs);
  }
  ~Lines() override {
    for (const Offset line : lines_) system_.claims.erase(line);
  }

  std::optional<Bytes> read(std::size_t size) override {
    require(is_version_1_ ? watched_ != 0 && size >= sizeof(gpioevent_data)
                          : size >= sizeof(gpio_v2_line_event));
    return std::nullopt;
  }

  std::int64_t ioctl(Call& call, unsigned request, Address argument) override {
    require((_IOC_NR(request) < _IOC_NR(GPIO_V2_LINE_SET_CONFIG_IOCTL)) == is_version_1_);
    const std::size_t count = lines_.size();
    const std::uint64_t all = (std::uint64_t{1} << count) - 1;
    if (request == GPIO_V2_LINE_GET_VALUES_IOCTL || request == GPIO_V2_LINE_SET_VALUES_IOCTL) {
      const auto [bits, mask] = call.get<gpio_v2_line_values>(argument);
      require((mask & all) != 0);
      if (request == GPIO_V2_LINE_SET_VALUES_IOCTL) set(bits, mask & all);
      if (request == GPIO_V2_LINE_GET_VALUES_IOCTL) call.put(argument, get(mask & all));
    } else if (request == GPIO_V2_LINE_SET_CONFIG_IOCTL) {
      configure(configs_of(call.get<gpio_v2_line_config>(argument), count));
    } else if (request == GPIOHANDLE_GET_LINE_VALUES_IOCTL) {
      gpiohandle_data data{};
      const std::uint64_t bits = get(all);
      for (std::size_t index = 0; index < count; ++index) data.values[index] = bits >> index & 1;
      call.put(argument, data);
    } else if (request == GPIOHANDLE_SET_LINE_VALUES_IOCTL) {
      const auto data = call.get<gpiohandle_data>(argument);
      std::uint64_t bits = 0;
      for (std::size_t index = 0; index < count; ++index)
        bits |= std::uint64_t{data.values[index] != 0} << index;
      set(bits, all);
    } else {
      require(request == GPIOHANDLE_SET_CONFIG_IOCTL);
      const auto config = call.get<gpiohandle_config>(argument);
      require((config.flags & (GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_OUTPUT)) != 0);
      configure(configs_of(config.flags, config.default_values, count));
    }
    return 0;
  }

  void poll_lines() override {
    if (watched_ == 0) return;
    const LineSet before = std::exchange(levels_, pi_.read(0));
    for (const Offset line : lines_) {
      const bool rose = is_active(line, levels_);
      if (((before ^ levels_) & only(line)) != 0 && has(line, rose ? rising : falling))
        post_edge(line, rose);
    }
  }

  Time next_event() override { return pi_.next_change(watched_); }

 private:
  bool has(Offset line, Flags flags) const { return (system_.claims.at(line).flags & flags) != 0; }
  bool is_active(Offset line, LineSet levels) const {
    return ((levels & only(line)) != 0) != has(line, active_low);
  }

  void configure(const Configs& configs) {
    for (const Config& config : configs) check(config.flags);
    std::uint64_t values = 0, directed = 0;
    for (std::size_t index = 0; index < lines_.size(); ++index) {
      const auto [flags, value, debounces] = configs[index];
      if ((flags & (input | output)) == 0) continue;
      if (debounces) system_.not_modelled("the debouncing of a line");
      if ((flags & GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME) != 0)
        system_.not_modelled("the calendar's time in a line's events");
      system_.claims.at(lines_[index]).flags = flags;
      values |= std::uint64_t{value} << index;
      directed |= std::uint64_t{1} << index;
      watched_ &= ~only(lines_[index]);
      watched_ |= (flags & (rising | falling)) != 0 ? only(lines_[index]) : 0;
    }
    drive(values, directed);
    if (watched_ != 0) levels_ = pi_.read(0);
  }

  /// A bit of these is for a line of the request, and not of the chip.
  void drive(std::uint64_t values, std::uint64_t mask) {
    LineSet moved = 0;
    PortDrive drive;
    for (std::size_t index = 0; index < lines_.size(); ++index) {
      const Offset line = lines_[index];
      if ((mask >> index & 1) == 0) continue;
      const bool is_high = ((values >> index & 1) != 0) != has(line, active_low);
      moved |= only(line);
      // Without a bias, the pull stays as it is.
      drive.pulled_up |= only(line) & (has(line, pull_up)  ? ~LineSet{}
                                       : has(line, biases) ? 0
                                                           : pi_.gpio().pulled_up);
      if (has(line, output) && !has(line, is_high ? open_drain : open_source))
        (is_high ? drive.high : drive.low) |= only(line);
    }
    pi_.drive(moved, drive);
  }

  void set(std::uint64_t values, std::uint64_t mask) {
    for (std::size_t index = 0; index < lines_.size(); ++index)
      require((mask >> index & 1) == 0 || has(lines_[index], output), EPERM);
    drive(values, mask);
  }

  std::uint64_t get(std::uint64_t mask) {
    LineSet sampled = 0;
    for (std::size_t index = 0; index < lines_.size(); ++index)
      sampled |= (mask >> index & 1) != 0 ? only(lines_[index]) : 0;
    const LineSet levels = pi_.read(sampled);
    std::uint64_t values = 0;
    for (std::size_t index = 0; index < lines_.size(); ++index)
      values |= std::uint64_t{is_active(lines_[index], levels)} << index;
    return values & mask;
  }

  void post_edge(Offset line, bool rose) {
    const auto at = static_cast<std::uint64_t>(protocol::uptime + system_.now() / 1_ns);
    const std::uint32_t id =
        rose ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE;
    const gpioevent_data old{at, id};
    const gpio_v2_line_event event{
        at, id, static_cast<std::uint32_t>(line), ++events_, ++events_of_[line], {}};
    is_version_1_ ? post(&old, sizeof old) : post(&event, sizeof event);
  }

  std::vector<Offset> lines_;
  bool is_version_1_;
  LineSet watched_ = 0, levels_ = 0;
  std::uint32_t events_ = 0;
  std::map<Offset, std::uint32_t> events_of_;
};

class Chip final : public File {
 public:
  using File::File;

  std::optional<Bytes> read(std::size_t /*size*/) override { throw Errno{EAGAIN}; }

  std::int64_t ioctl(Call& call, unsigned request, Address argument) override {
    if (request == GPIO_GET_CHIPINFO_IOCTL) {
      call.put(argument, gpiochip_info{"gpiochip0", "pinctrl-bcm2835", line_count});
    } else if (request == GPIO_V2_GET_LINEINFO_IOCTL) {
      auto info = call.get<gpio_v2_line_info>(argument);
      check_padding(info.padding);
      info.num_attrs = 0;
      info.flags = describe(info.offset, info);
      call.put(argument, info);
    } else if (request == GPIO_GET_LINEINFO_IOCTL) {
      gpioline_info info{call.get<std::uint32_t>(argument), 0, {}, {}};
      const Flags flags = describe(info.line_offset, info);
      for (int bit = 0; bit < 8; ++bit) info.flags |= (flags & told_flag(bit)) != 0 ? 1U << bit : 0;
      call.put(argument, info);
    } else if (request == GPIO_V2_GET_LINE_IOCTL) {
      auto asked = call.get<gpio_v2_line_request>(argument);
      check_padding(asked.padding);
      const auto lines = lines_in(asked.offsets, asked.num_lines);
      asked.fd = grant(call, lines, asked.consumer, configs_of(asked.config, lines.size()), false);
      call.put(argument, asked);
    } else if (request == GPIO_GET_LINEHANDLE_IOCTL) {
      auto asked = call.get<gpiohandle_request>(argument);
      const auto lines = lines_in(asked.lineoffsets, asked.lines);
      asked.fd = grant(call, lines, asked.consumer_label,
                       configs_of(asked.flags, asked.default_values, lines.size()), true);
      call.put(argument, asked);
    } else if (request == GPIO_GET_LINEEVENT_IOCTL) {
      auto asked = call.get<gpioevent_request>(argument);
      Configs configs = configs_of(asked.handleflags | GPIOHANDLE_REQUEST_INPUT, nullptr, 1);
      require(asked.eventflags <= GPIOEVENT_REQUEST_BOTH_EDGES);
      configs[0].flags |= asked.eventflags * rising;
      asked.fd = grant(call, lines_in(&asked.lineoffset, 1), asked.consumer_label, configs, true);
      call.put(argument, asked);
    } else {
      if (request == GPIO_V2_GET_LINEINFO_WATCH_IOCTL || request == GPIO_GET_LINEINFO_WATCH_IOCTL)
        system_.not_modelled("a watch on who has a GPIO line");
      throw Errno{EINVAL};
    }
    return 0;
  }

 private:
  static std::vector<Offset> lines_in(const std::uint32_t* offsets, std::uint32_t count) {
    require(count > 0 && count <= GPIO_V2_LINES_MAX);
    return {offsets, offsets + count};
  }

  int grant(Call& call, const std::vector<Offset>& lines, const char* consumer,
            const Configs& configs, bool is_version_1) {
    return system_.install(
        call, std::make_unique<Lines>(system_, lines, consumer, configs, is_version_1), O_CLOEXEC);
  }

  /// Fills in the names, and returns the flags.
  template <class Info>
  Flags describe(std::uint32_t offset, Info& info) const {
    require(offset < line_count);
    const auto line = static_cast<Offset>(offset);
    const auto claim = system_.claims.find(line);
    const bool is_claimed = claim != system_.claims.end();
    std::memset(info.name, 0, sizeof info.name);
    std::memset(info.consumer, 0, sizeof info.consumer);
    fmt::format("GPIO{}", line).copy(info.name, sizeof info.name - 1);
    if (is_claimed) claim->second.consumer.copy(info.consumer, sizeof info.consumer - 1);
    if (is_claimed) return claim->second.flags | GPIO_V2_LINE_FLAG_USED;
    return (system_.pi.outputs() & only(line)) != 0 ? output : input;
  }
};

}  // namespace

std::unique_ptr<File> open_gpiochip(System& system) { return std::make_unique<Chip>(system); }

}  // namespace lcdsim::linux
