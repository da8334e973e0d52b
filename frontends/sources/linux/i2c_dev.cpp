// /dev/i2c-N, as in Linux 6.12's i2c-dev.c and i2c-core-smbus.c, on i2c-bcm2835.c.

#include <algorithm>

#include <climits>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "system.hpp"

namespace lcdsim::linux {
namespace {

constexpr std::size_t longest_message = 8192;
constexpr unsigned long functions = I2C_FUNC_I2C | (I2C_FUNC_SMBUS_EMUL & ~I2C_FUNC_SMBUS_PEC);

struct Message {
  std::uint16_t address;
  bool reads;
  Bytes bytes;
};

Address address_of(const void* pointer) { return reinterpret_cast<std::uintptr_t>(pointer); }

class I2cDev final : public File {
 public:
  I2cDev(System& system, bool is_on_the_header)
      : File(system), is_on_the_header_(is_on_the_header) {}

  std::optional<Bytes> read(std::size_t size) override {
    return transfer({{address_, true, Bytes(std::min(size, longest_message))}})[0].bytes;
  }

  std::size_t write(const Bytes& bytes) override {
    const std::size_t size = std::min(bytes.size(), longest_message);
    transfer({{address_, false, Bytes(bytes.data(), bytes.data() + size)}});
    return size;
  }

  std::int64_t ioctl(Call& call, unsigned request, Address argument) override {
    switch (request) {
      case I2C_SLAVE:
      case I2C_SLAVE_FORCE:
        require(argument <= 0x7F);
        address_ = static_cast<std::uint16_t>(argument);
        return 0;
      case I2C_TENBIT:
      case I2C_PEC:
        if (argument != 0)
          system_.not_modelled(request == I2C_PEC ? "SMBus's packet error checking"
                                                  : "I2C's 10-bit addresses");
        return 0;
      case I2C_RETRIES:  // after lost arbitration, which cannot happen
        require(argument <= INT_MAX);
        return 0;
      case I2C_TIMEOUT:
        require(argument <= INT_MAX / 10);
        system_.i2c_timeout =
            std::min<std::int64_t>(static_cast<std::int64_t>(argument), longest_run / 10_ms) *
            10_ms;
        return 0;
      case I2C_FUNCS:
        call.put(argument, functions);
        return 0;
      case I2C_RDWR:
        return combined(call, call.get<i2c_rdwr_ioctl_data>(argument));
      case I2C_SMBUS:
        smbus(call, call.get<i2c_smbus_ioctl_data>(argument));
        return 0;
      default:
        throw Errno{ENOTTY};
    }
  }

 private:
  /// With a repeated START between the messages.
  std::vector<Message> transfer(std::vector<Message> messages) {
    I2cMaster* const bus = pi_.is_on(Protocol::I2c) ? &pi_.host().i2c() : nullptr;
    if (bus != nullptr) note_differences(*bus, messages);
    const Time deadline = system_.now() + system_.i2c_timeout;
    int error = 0;
    for (auto each = messages.begin(); each != messages.end() && error == 0; ++each)
      error = send(bus, *each, deadline);
    if (bus != nullptr) bus->stop();
    require(error == 0, error);
    return messages;
  }

  void note_differences(I2cMaster& bus, const std::vector<Message>& messages) {
    if (!is_on_the_header_) system_.differs("pins 3 and 5 of a Raspberry Pi 3 are only /dev/i2c-1");
    if (std::any_of(messages.begin(), messages.end() - 1, std::mem_fn(&Message::reads)))
      system_.differs("a Raspberry Pi refuses a read before the last message, with EOPNOTSUPP");
    const Limits limits = bus.timing().limits();
    const Time period = system_.request.i2c_clock.period();
    if (period >= limits[Interval::Cycle] && period / 2 < limits[Interval::Low])
      system_.differs(fmt::format(
          "a Raspberry Pi holds SCL low for half of its period, {}, where the display needs {}",
          to_string(period / 2), to_string(limits[Interval::Low])));
    system_.check_lines_are_free({i2c_sda, i2c_scl});
  }

  /// Returns an errno. Without a `bus` to the display, it only takes the time.
  int send(I2cMaster* bus, Message& message, Time deadline) {
    const auto address = static_cast<std::uint8_t>(message.address);
    const auto wait_a_byte = [&] {
      pi_.driver().wait(9 * system_.request.i2c_clock.period());
      return false;
    };
    board::RegisterChip* const other = pi_.board().i2c_device(address);
    if (other != nullptr) other->start();
    if (!(bus != nullptr ? bus->start(address, message.reads) : wait_a_byte()) && other == nullptr)
      return EREMOTEIO;
    for (std::size_t index = 0; index < message.bytes.size(); ++index) {
      if (system_.now() > deadline) return ETIMEDOUT;
      std::uint8_t& byte = message.bytes[index];
      if (bus == nullptr) {
        wait_a_byte();
      } else if (message.reads) {
        byte = bus->read(index + 1 < message.bytes.size());
      } else if (!bus->write(byte) && other == nullptr) {
        return EREMOTEIO;
      }
      if (other == nullptr) continue;
      if (message.reads) byte = other->read();
      if (!message.reads) other->write(byte);
    }
    return 0;
  }

  std::int64_t combined(Call& call, const i2c_rdwr_ioctl_data& data) {
    require(data.msgs != nullptr && data.nmsgs > 0 && data.nmsgs <= I2C_RDWR_IOCTL_MAX_MSGS);
    const auto headers = call.get<i2c_msg>(address_of(data.msgs), data.nmsgs);
    std::vector<Message> messages;
    for (const i2c_msg& header : headers) {
      require(header.len <= longest_message);
      if ((header.flags & ~(I2C_M_RD | I2C_M_DMA_SAFE)) != 0)
        system_.not_modelled("an I2C message's flags other than I2C_M_RD");
      // The Raspberry Pi's driver ignores the rest.
      require((header.flags & I2C_M_RECV_LEN) == 0, EOPNOTSUPP);
      messages.push_back({static_cast<std::uint16_t>(header.addr & 0x7F),
                          (header.flags & I2C_M_RD) != 0,
                          call.get<std::uint8_t>(address_of(header.buf), header.len)});
    }
    messages = transfer(std::move(messages));
    for (std::size_t index = 0; index < headers.size(); ++index) {
      if (messages[index].reads)
        call.copy_to(address_of(headers[index].buf), messages[index].bytes.data(),
                     headers[index].len);
    }
    return data.nmsgs;
  }

  void smbus(Call& call, const i2c_smbus_ioctl_data& request) {
    require(request.read_write <= I2C_SMBUS_READ && request.size <= I2C_SMBUS_I2C_BLOCK_DATA);
    const bool reads = request.read_write == I2C_SMBUS_READ;
    if (request.size == I2C_SMBUS_QUICK) return void(transfer({{address_, reads, {}}}));
    if (request.size == I2C_SMBUS_BYTE && !reads)
      return void(transfer({{address_, false, {request.command}}}));
    require(request.data != nullptr);
    if (request.size == I2C_SMBUS_BLOCK_PROC_CALL ||
        (request.size == I2C_SMBUS_BLOCK_DATA && reads)) {
      system_.not_modelled("SMBus's reads of a block with its length");
      throw Errno{EOPNOTSUPP};
    }

    // A block starts with its length. A word has its low byte first, on the bus as in memory.
    Address data = address_of(request.data);
    std::size_t size = request.size <= I2C_SMBUS_BYTE_DATA ? 1 : 2;
    if (request.size >= I2C_SMBUS_BLOCK_DATA) {
      if (request.size == I2C_SMBUS_I2C_BLOCK_BROKEN && reads)
        call.put<std::uint8_t>(data, I2C_SMBUS_BLOCK_MAX);
      size = call.get<std::uint8_t>(data);
      require(size <= I2C_SMBUS_BLOCK_MAX);
      request.size == I2C_SMBUS_BLOCK_DATA ? ++size : ++data;
    }
    const bool is_a_call = request.size == I2C_SMBUS_PROC_CALL;
    std::vector<Message> messages;
    if (request.size != I2C_SMBUS_BYTE) {
      Bytes out = call.get<std::uint8_t>(data, !reads || is_a_call ? size : 0);
      out.insert(out.begin(), request.command);
      messages.push_back({address_, false, out});
    }
    if (reads || is_a_call) messages.push_back({address_, true, Bytes(size)});
    const Message last = transfer(std::move(messages)).back();
    if (last.reads) call.copy_to(data, last.bytes.data(), size);
  }

  bool is_on_the_header_;
  std::uint16_t address_ = 0;
};

}  // namespace

std::unique_ptr<File> open_i2c(System& system, const std::string& path) {
  if (system.pi.is_on(Protocol::I2c)) system.pi.host().set_clock(system.request.i2c_clock);
  return std::make_unique<I2cDev>(system, path == "/dev/i2c-1");
}

}  // namespace lcdsim::linux
