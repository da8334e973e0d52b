// /dev/spidevB.C, as in Linux 6.12's spidev.c and spi.c, on a Raspberry Pi 3's spi-bcm2835.c. Only
// bus 0 has lines.

#include <algorithm>

#include <climits>
#include <lcdsim/buses/spi/spi_port.hpp>
#include <linux/spi/spidev.h>

#include "system.hpp"

namespace lcdsim::linux {
namespace {

constexpr std::uint32_t modelled_modes = SPI_CPHA | SPI_CPOL | SPI_CS_HIGH | SPI_3WIRE | SPI_NO_CS;
constexpr std::uint32_t wide_modes = SPI_TX_DUAL | SPI_TX_QUAD | SPI_RX_DUAL | SPI_RX_QUAD;
constexpr std::uint32_t core_hertz = 400'000'000, largest_divider = 65536;
/// ARCH_DMA_MINALIGN of arm64, to which each transfer is rounded up in the kernel's buffer.
constexpr std::uint64_t dma_alignment = 128;
/// That the kernel's code takes between a chip select and the clock, or two transfers.
constexpr Time gap = 1_us;
/// What spi_transfer's cs_change keeps the chip deselected for.
constexpr Time deselected = 10_us;
/// A display that has not begun to answer after this many words of data never will.
constexpr std::size_t longest_dummy = 4;

struct Transfer {
  spi_ioc_transfer header;
  std::optional<Bytes> out;
  Bytes in = {};  ///< empty if it is not wanted
};

std::size_t word_size(int bits) { return bits > 16 ? 4 : bits > 8 ? 2 : 1; }

/// The fastest that an even divider gives, and which is not too fast.
std::uint32_t divider_for(std::uint32_t hertz) {
  const std::uint32_t divider = (core_hertz - 1) / hertz + 1;
  return std::min(divider + divider % 2, largest_divider);
}

/// Without DMA, the port idles for a clock after each byte.
bool uses_dma(std::size_t size, Time period) {
  constexpr std::size_t least_for_dma = 96;
  constexpr Time longest_polled = 30_us;
  return size >= least_for_dma && static_cast<std::int64_t>(9 * size) * period >= longest_polled;
}

class Spidev final : public File {
 public:
  Spidev(System& system, const std::string& path)
      : File(system),
        settings_(system.spi_settings[path]),
        reaches_display_(pi_.is_on(Protocol::Spi) && starts_with(path, "/dev/spidev0.")),
        chip_select_(path == "/dev/spidev0.0"   ? spi_ce0
                     : path == "/dev/spidev0.1" ? spi_ce1
                                                : -1) {
    ++settings_.opened;
  }
  ~Spidev() override {
    if (--settings_.opened == 0) settings_.hertz = SpiSettings::default_hertz;
  }

  std::optional<Bytes> read(std::size_t size) override {
    require(size <= system_.request.spi_buffer, EMSGSIZE);
    std::vector<Transfer> message = {{{}, std::nullopt, Bytes(size)}};
    send(message);
    return message[0].in;
  }

  std::size_t write(const Bytes& bytes) override {
    require(bytes.size() <= system_.request.spi_buffer, EMSGSIZE);
    std::vector<Transfer> message = {{{}, bytes}};
    send(message);
    return bytes.size();
  }

  std::int64_t ioctl(Call& call, unsigned request, Address argument) override {
    std::uint32_t& mode = settings_.mode;
    switch (request) {
      case SPI_IOC_RD_MODE:
        call.put(argument, static_cast<std::uint8_t>(mode));
        return 0;
      case SPI_IOC_RD_MODE32:
        call.put(argument, mode);
        return 0;
      case SPI_IOC_RD_LSB_FIRST:
        call.put<std::uint8_t>(argument, 0);
        return 0;
      case SPI_IOC_RD_BITS_PER_WORD:
        call.put(argument, settings_.bits);
        return 0;
      case SPI_IOC_RD_MAX_SPEED_HZ:
        call.put(argument, settings_.hertz);
        return 0;
      case SPI_IOC_WR_MODE:
        return set_mode(call.get<std::uint8_t>(argument));
      case SPI_IOC_WR_MODE32:
        return set_mode(call.get<std::uint32_t>(argument));
      case SPI_IOC_WR_LSB_FIRST:
        require(call.get<std::uint8_t>(argument) == 0);
        return set_up();
      case SPI_IOC_WR_BITS_PER_WORD:
        settings_.bits = bits_or(call.get<std::uint8_t>(argument), 8);
        return set_up();
      case SPI_IOC_WR_MAX_SPEED_HZ: {
        const auto hertz = call.get<std::uint32_t>(argument);
        require(hertz > 0);
        settings_.hertz = hertz;
        return set_up();
      }
      default:
        require((request & ~IOCSIZE_MASK) == (SPI_IOC_MESSAGE(1) & ~IOCSIZE_MASK), ENOTTY);
        require(_IOC_SIZE(request) % sizeof(spi_ioc_transfer) == 0);
        return message(call, call.get<spi_ioc_transfer>(
                                 argument, _IOC_SIZE(request) / sizeof(spi_ioc_transfer)));
    }
  }

 private:
  bool has(std::uint32_t flag) const { return (settings_.mode & flag) != 0; }

  static std::uint8_t bits_or(std::uint8_t given, std::uint8_t otherwise) {
    require(given <= 32);
    return given != 0 ? given : otherwise;
  }

  std::int64_t set_mode(std::uint32_t mode) {
    // A Raspberry Pi refuses this, and some drivers only work because it does.
    require((mode & SPI_LSB_FIRST) == 0);
    if ((mode & ~modelled_modes) != 0)
      system_.not_modelled("the SPI's loopback, ready line, or more than one data line");
    require((mode & ~modelled_modes & ~wide_modes) == 0);
    if ((mode & SPI_CS_HIGH) != 0 && reaches_display_)
      system_.differs(
          "a Raspberry Pi takes the chip select's polarity from its device tree, and ignores "
          "SPI_CS_HIGH");
    settings_.mode = mode & ~wide_modes;
    return set_up();
  }

  /// spi_setup(), which ends a selection that cs_change has kept.
  std::int64_t set_up() {
    select(false);
    return 0;
  }

  void select(bool is_selected) {
    if (chip_select_ < 0 || has(SPI_NO_CS)) return;
    const bool is_high = is_selected == has(SPI_CS_HIGH);
    const LineSet line = only(chip_select_);
    pi_.select(chip_select_, is_high);
    // RPi.GPIO and the kernel write one latch, so the last of them wins.
    const auto claim = system_.claims.find(chip_select_);
    if (claim != system_.claims.end() && claim->second.is_of_rpi_gpio() &&
        (pi_.gpio().driven() & line) != 0)
      pi_.drive(line, is_high ? PortDrive{0, line} : PortDrive{line});
  }

  std::int64_t message(Call& call, const std::vector<spi_ioc_transfer>& headers) {
    std::vector<Transfer> transfers;
    std::uint64_t sent = 0, received = 0, total = 0;
    for (const spi_ioc_transfer& header : headers) {
      sent += header.tx_buf != 0 ? header.len : 0;
      received += header.rx_buf != 0 ? header.len : 0;
      total += header.len;
      require(std::max(sent, received) <= system_.request.spi_buffer && total <= INT_MAX, EMSGSIZE);
      require((header.tx_buf == 0 || header.tx_nbits <= 1) &&
              (header.rx_buf == 0 || header.rx_nbits <= 1));
      Transfer& added = transfers.emplace_back(
          Transfer{header, std::nullopt, Bytes(header.rx_buf != 0 ? header.len : 0)});
      if (header.tx_buf != 0) added.out = call.get<std::uint8_t>(header.tx_buf, header.len);
    }
    send(transfers);
    for (const auto& [header, out, in] : transfers)
      call.copy_to(header.rx_buf, in.data(), in.size());
    return static_cast<std::int64_t>(total);
  }

  SpiPort port_for(const spi_ioc_transfer& header) const {
    const std::uint32_t hertz = header.speed_hz != 0 ? header.speed_hz : settings_.hertz;
    return {1_s / core_hertz * divider_for(hertz), spi_modes[settings_.mode & SPI_MODE_3]};
  }

  void note_differences(const std::vector<Transfer>& transfers) {
    const auto aligned = [](std::size_t size) {
      return (size + dma_alignment - 1) / dma_alignment * dma_alignment;
    };
    std::uint64_t sent = 0, received = 0;
    for (const auto& [header, out, in] : transfers) {
      sent += header.tx_buf != 0 ? aligned(header.len) : 0;
      received += header.rx_buf != 0 ? aligned(header.len) : 0;
      if ((header.speed_hz != 0 ? header.speed_hz : settings_.hertz) == SpiSettings::default_hertz)
        system_.differs(
            "the SPI clock was not set since the device was opened, and a Raspberry Pi's default "
            "is 125 MHz");
      if (bits_or(header.bits_per_word, settings_.bits) != 8)
        system_.differs("a Raspberry Pi refuses SPI words of other than 8 bits, with EINVAL");
      if (header.word_delay_usecs != 0) system_.differs("a Raspberry Pi ignores word_delay_usecs");
    }
    if (std::max(sent, received) > system_.request.spi_buffer)
      system_.differs(
          "a 64-bit Raspberry Pi rounds each transfer up to 128 bytes, and so refuses this SPI "
          "message with EMSGSIZE");
    for (const Offset line : {spi_ce1, spi_ce0}) {
      const auto claim = system_.claims.find(line);
      if ((claim != system_.claims.end() && !claim->second.is_of_rpi_gpio()) ||
          (system_.exported & only(line)) != 0)
        system_.differs(
            fmt::format("a Raspberry Pi's SPI driver owns line {}, so a request for it is EBUSY "
                        "unless an overlay frees it",
                        line));
    }
    system_.check_lines_are_free({spi_mosi, spi_sclk});
  }

  void send(std::vector<Transfer>& transfers) {
    if (transfers.empty()) return;
    for (const auto& [header, out, in] : transfers) {
      require((out ? out->size() : in.size()) %
                  word_size(bits_or(header.bits_per_word, settings_.bits)) ==
              0);
      require(!has(SPI_3WIRE) || !out || in.empty());
    }
    Driver& driver = pi_.driver();
    if (reaches_display_) note_differences(transfers);
    if (reaches_display_) port_for({}).rest(driver);
    for (Transfer& transfer : transfers) {
      driver.wait(gap);
      select(true);
      driver.wait(gap);
      shift(transfer);
      // The display may answer on SDA from the last edge on.
      if (reaches_display_ && has(SPI_3WIRE)) driver.set(Pin::SDA, Level::Floating);
      driver.wait(gap + transfer.header.delay_usecs * 1_us);
      // After the last transfer, cs_change keeps the chip selected instead.
      const bool is_last = &transfer == &transfers.back();
      if ((transfer.header.cs_change != 0) == is_last) continue;
      select(false);
      driver.wait(is_last ? 0_ps : deselected);
    }
  }

  void shift(Transfer& transfer) {
    const SpiPort port = port_for(transfer.header);
    const int bits = bits_or(transfer.header.bits_per_word, settings_.bits);
    const std::size_t size = word_size(bits);
    Words words((transfer.out ? transfer.out->size() : transfer.in.size()) / size);
    for (std::size_t index = 0; transfer.out && index < words.size(); ++index) {
      std::memcpy(&words[index], &(*transfer.out)[index * size], size);
      words[index] &= ~0U >> (32 - bits);
    }
    Driver& driver = pi_.driver();
    const bool idles = bits == 8 && !uses_dma(words.size(), port.period);
    const Time between = transfer.header.word_delay_usecs * 1_us + (idles ? port.period : 0_ps);
    if (!reaches_display_)
      return driver.wait(static_cast<std::int64_t>(words.size()) * (bits * port.period + between));

    // Bit by bit only while there may be an answer, since most writes ask for one too.
    const bool lets_go = has(SPI_3WIRE) && !transfer.out;
    const bool listens = !transfer.in.empty() && (lets_go || pi_.is_wired(Pin::SDO, spi_miso));
    std::size_t done = 0;
    for (; done < words.size() && (between > 0_ps || (listens && (lets_go || may_answer(done))));
         ++done) {
      if (listens) {
        const std::uint32_t heard =
            port.exchange(driver, lets_go ? std::nullopt : std::optional(words[done]), bits);
        std::memcpy(&transfer.in[done * size], &heard, size);
      } else {
        port.write(driver, {&words[done], 1}, bits);
      }
      if (done + 1 < words.size()) driver.wait(between);
    }
    if (done < words.size()) port.write(driver, Span<std::uint32_t>(words).from(done), bits);
  }

  bool may_answer(std::size_t words_done) {
    Driver& driver = pi_.driver();
    if (words_done < longest_dummy || driver.levels().low.has(Pin::DC)) return true;
    driver.flush();
    return pi_.host().link().sense(driver.now(), {}).driven().has(Pin::SDO);
  }

  SpiSettings& settings_;
  bool reaches_display_;
  Offset chip_select_;  ///< negative for none
};

}  // namespace

std::unique_ptr<File> open_spi(System& system, const std::string& path) {
  return std::make_unique<Spidev>(system, path);
}

}  // namespace lcdsim::linux
