// As esp_driver_i2c's i2c_master.c, and the older driver/i2c/i2c.c.

#include <algorithm>
#include <set>

#include "../i2c_bus.hpp"
#include "chip.hpp"

using namespace lcdsim::ports;

struct i2c_master_bus_t {
  i2c_port_t port;
};

struct i2c_master_dev_t {
  i2c_port_t port;
  i2c_device_config_t config;
};

namespace {

constexpr std::uint32_t standard_hertz = 100'000;
constexpr i2c_port_t port_count = 2;

struct I2c {
  std::list<i2c_master_bus_t> buses;
  std::list<i2c_master_dev_t> devices;
  // Of the older driver.
  std::map<i2c_port_t, std::uint32_t> hertz;
  std::set<i2c_port_t> installed;
};

/// What the older driver is given, from one START to the next.
struct Message {
  std::vector<const std::uint8_t*> out;  ///< the address first; read only as it is sent
  std::list<std::uint8_t> copies;        ///< of single bytes
  std::vector<std::uint8_t*> in;
  bool checks_ack = false, stops = false;
};
using Messages = std::list<Message>;

I2c& i2c() { return mcu().state<I2c>(); }

/// Null before a START.
Message* last_of(i2c_cmd_handle_t commands) {
  auto* const messages = static_cast<Messages*>(commands);
  return messages == nullptr || messages->empty() ? nullptr : &messages->back();
}

I2cResult run(i2c_port_t port, std::uint32_t hertz, const I2cTransfer& wanted,
              Nanoseconds deadline = no_deadline) {
  // Above this, half a period is less than the 1.3 us of fast mode's tLOW.
  constexpr std::uint32_t fastest_with_half_duty = 384'615;
  if (hertz > fastest_with_half_duty && hertz <= 400'000)
    mcu().note(
        "an ESP32 holds SCL low for half of its period, which above 384 kHz is less than I2C's 1.3 "
        "us");
  return transfer(mcu().display_on("i2c", port), hertz, wanted, deadline);
}

/// The newer driver's time-out is for each FIFO's worth, in whole ticks.
void check_timeout(int milliseconds, std::uint32_t hertz, std::size_t count) {
  constexpr std::size_t fifo = 32;
  const Nanoseconds longest_wait = i2c_time_for(std::min(count + 1, fifo), hertz);
  if (milliseconds >= 0 &&
      (std::chrono::milliseconds(milliseconds) / tick() - 1) * tick() < longest_wait)
    mcu().note("an I2C time-out of " + std::to_string(milliseconds) +
               " ms is rounded down to ticks, of which the first is short, so on the chip the "
               "transfer may fail");
}

/// The older driver has one for all of a list.
Nanoseconds deadline_for(TickType_t ticks) {
  if (ticks == 0) mcu().note("an I2C time-out of 0 ticks makes every transfer fail on the chip");
  return ticks == 0 ? no_deadline : deadline_after(ticks);
}

/// False if the port has never been set up.
bool check_installed(i2c_port_t port) {
  if (i2c().installed.count(port) == 0)
    mcu().note("on the chip an I2C transfer fails without i2c_driver_install() in master mode");
  return i2c().hertz.count(port) > 0;
}

}  // namespace

esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t* config, i2c_master_bus_handle_t* bus) {
  const auto is_taken = [](i2c_port_t port) {
    return std::any_of(i2c().buses.begin(), i2c().buses.end(),
                       [&](auto& each) { return each.port == port; });
  };
  const i2c_port_t port = config->i2c_port >= 0 ? config->i2c_port : is_taken(0) ? 1 : 0;
  if (port >= port_count) return refuse(ESP_ERR_INVALID_ARG, "i2c.master", "there is no such port");
  if (is_taken(port))
    return refuse(ESP_ERR_INVALID_STATE, "i2c.master", "the port has a bus already");
  if (config->trans_queue_depth > 0)
    mcu().not_modelled("I2C in the background, as trans_queue_depth asks for,");
  check_bus_pins(mcu().display_on("i2c", port), config->scl_io_num, config->sda_io_num);
  *bus = &i2c().buses.emplace_back(i2c_master_bus_t{port});
  return ESP_OK;
}

esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus, const i2c_device_config_t* config,
                                    i2c_master_dev_handle_t* device) {
  if (bus == nullptr || config->scl_speed_hz == 0) return ESP_ERR_INVALID_ARG;
  if (config->dev_addr_length != I2C_ADDR_BIT_LEN_7)
    mcu().not_modelled("an I2C address of 10 bits");
  *device = &i2c().devices.emplace_back(i2c_master_dev_t{bus->port, *config});
  return ESP_OK;
}

esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int timeout) {
  if (bus == nullptr) return ESP_ERR_INVALID_ARG;
  check_timeout(timeout, standard_hertz, 0);
  return run(bus->port, standard_hertz, {address}) == I2cResult::Done ? ESP_OK : ESP_ERR_NOT_FOUND;
}

esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t* out,
                                      size_t out_count, uint8_t* in, size_t in_count, int timeout) {
  if (device == nullptr || out_count + in_count == 0)
    return refuse(ESP_ERR_INVALID_ARG, "i2c.master", "there is no device, or no byte to move");
  const auto& [port, config] = *device;
  check_timeout(timeout, config.scl_speed_hz, out_count + in_count);
  return run(port, config.scl_speed_hz, {config.device_address, out, out_count, in, in_count}) ==
                 I2cResult::Done
             ? ESP_OK
             : ESP_ERR_INVALID_STATE;
}

esp_err_t i2c_param_config(i2c_port_t port, const i2c_config_t* config) {
  if (port >= port_count || config->master.clk_speed == 0) return ESP_ERR_INVALID_ARG;
  if (config->mode != I2C_MODE_MASTER)
    mcu().not_modelled("I2C as a slave, which a mode of 0 asks for,");
  check_bus_pins(mcu().display_on("i2c", port), config->scl_io_num, config->sda_io_num);
  i2c().hertz[port] = config->master.clk_speed;
  return ESP_OK;
}

esp_err_t i2c_driver_install(i2c_port_t port, i2c_mode_t mode, size_t /*in_size*/,
                             size_t /*out_size*/, int /*flags*/) {
  if (port >= port_count) return ESP_ERR_INVALID_ARG;
  if (mode == I2C_MODE_MASTER && !i2c().installed.insert(port).second)
    return refuse(ESP_FAIL, "i2c", "the driver is installed already");
  i2c().hertz.emplace(port, standard_hertz);
  return ESP_OK;
}

i2c_cmd_handle_t i2c_cmd_link_create() { return new Messages; }
void i2c_cmd_link_delete(i2c_cmd_handle_t commands) { delete static_cast<Messages*>(commands); }

esp_err_t i2c_master_start(i2c_cmd_handle_t commands) {
  static_cast<Messages*>(commands)->emplace_back();
  return ESP_OK;
}

esp_err_t i2c_master_write(i2c_cmd_handle_t commands, const uint8_t* out, size_t count,
                           bool checks_ack) {
  Message* const message = last_of(commands);
  if (message == nullptr || out == nullptr) return ESP_ERR_INVALID_ARG;
  if (count == 1) out = &message->copies.emplace_back(*out);
  for (std::size_t index = 0; index < count; ++index) message->out.push_back(out + index);
  message->checks_ack = message->checks_ack || checks_ack;
  return ESP_OK;
}

esp_err_t i2c_master_write_byte(i2c_cmd_handle_t commands, uint8_t byte, bool checks_ack) {
  return i2c_master_write(commands, &byte, 1, checks_ack);
}

esp_err_t i2c_master_read(i2c_cmd_handle_t commands, uint8_t* in, size_t count,
                          i2c_ack_type_t /*ack*/) {
  Message* const message = last_of(commands);
  if (message == nullptr || in == nullptr || count == 0) return ESP_ERR_INVALID_ARG;
  for (std::size_t index = 0; index < count; ++index) message->in.push_back(in + index);
  return ESP_OK;
}

esp_err_t i2c_master_stop(i2c_cmd_handle_t commands) {
  Message* const message = last_of(commands);
  if (message == nullptr) return ESP_ERR_INVALID_ARG;
  message->stops = true;
  return ESP_OK;
}

esp_err_t i2c_master_cmd_begin(i2c_port_t port, i2c_cmd_handle_t commands, TickType_t ticks) {
  if (!check_installed(port)) return ESP_ERR_INVALID_STATE;
  const Nanoseconds deadline = deadline_for(ticks);
  for (const Message& message : *static_cast<Messages*>(commands)) {
    if (message.out.empty()) return ESP_ERR_INVALID_ARG;
    std::vector<std::uint8_t> out, in(message.in.size(), 0xFF);
    for (const std::uint8_t* byte : message.out) out.push_back(*byte);
    if (out[0] % 2 == I2C_MASTER_READ ? out.size() > 1 : !in.empty())
      mcu().note(
          "the R/W bit of an I2C address does not fit what follows it; the chip sends it as it is "
          "given");
    const I2cResult result =
        run(port, i2c().hertz[port],
            {out[0] / 2U, out.data() + 1, out.size() - 1, in.data(), in.size(), message.stops},
            deadline);
    if (result == I2cResult::TimedOut) return ESP_ERR_TIMEOUT;
    if (result == I2cResult::Refused && message.checks_ack) return ESP_FAIL;
    for (std::size_t index = 0; index < in.size(); ++index) *message.in[index] = in[index];
  }
  return ESP_OK;
}

esp_err_t i2c_master_write_read_device(i2c_port_t port, uint8_t address, const uint8_t* out,
                                       size_t out_count, uint8_t* in, size_t in_count,
                                       TickType_t ticks) {
  if (!check_installed(port)) return ESP_ERR_INVALID_STATE;
  const I2cResult result =
      run(port, i2c().hertz[port], {address, out, out_count, in, in_count}, deadline_for(ticks));
  return result == I2cResult::Done       ? ESP_OK
         : result == I2cResult::TimedOut ? ESP_ERR_TIMEOUT
                                         : ESP_FAIL;
}
