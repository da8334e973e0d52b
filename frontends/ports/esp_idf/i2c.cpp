#include "../mcu.hpp"
#include "esp_idf.h"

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

struct I2c {
  std::list<i2c_master_bus_t> buses;
  std::list<i2c_master_dev_t> devices;
  std::map<i2c_port_t, std::uint32_t> hertz;  ///< of the older driver
};

/// What the older driver is given, from one START to the next.
struct Message {
  std::vector<std::uint8_t> out;  ///< the address first
  std::vector<std::uint8_t*> in;
  bool checks_ack = false, stops = false;
};
using Messages = std::vector<Message>;

I2c& i2c() { return mcu().state<I2c>(); }

/// Null before a START.
Message* last_of(i2c_cmd_handle_t commands) {
  auto* const messages = static_cast<Messages*>(commands);
  return messages == nullptr || messages->empty() ? nullptr : &messages->back();
}

/// True if all was acknowledged.
bool transfer(i2c_port_t port, std::uint32_t hertz, unsigned address, const std::uint8_t* out,
              std::size_t out_count, std::uint8_t* in, std::size_t in_count, bool stops = true) {
  lcdsim_display* const display = mcu().display_on("i2c", port);
  if (display == nullptr) mcu().clock();
  return display != nullptr && lcdsim_i2c_configure(display, hertz) == LCDSIM_OK &&
         lcdsim_i2c_transfer(display, address & 0x7F, out, out_count, in, in_count, stops) ==
             LCDSIM_OK;
}

}  // namespace

esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t* config, i2c_master_bus_handle_t* bus) {
  *bus = &i2c().buses.emplace_back(i2c_master_bus_t{std::max(config->i2c_port, 0)});
  return ESP_OK;
}

esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus, const i2c_device_config_t* config,
                                    i2c_master_dev_handle_t* device) {
  if (bus == nullptr || config->scl_speed_hz == 0) return ESP_ERR_INVALID_ARG;
  *device = &i2c().devices.emplace_back(i2c_master_dev_t{bus->port, *config});
  return ESP_OK;
}

esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int /*timeout*/) {
  return transfer(bus->port, standard_hertz, address, nullptr, 0, nullptr, 0) ? ESP_OK
                                                                              : ESP_ERR_NOT_FOUND;
}

esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t* out,
                                      size_t out_count, uint8_t* in, size_t in_count,
                                      int /*timeout*/) {
  const auto& [port, config] = *device;
  return transfer(port, config.scl_speed_hz, config.device_address, out, out_count, in, in_count)
             ? ESP_OK
             : ESP_ERR_INVALID_STATE;
}

esp_err_t i2c_param_config(i2c_port_t port, const i2c_config_t* config) {
  if (config->master.clk_speed == 0) return ESP_ERR_INVALID_ARG;
  i2c().hertz[port] = config->master.clk_speed;
  return ESP_OK;
}

esp_err_t i2c_driver_install(i2c_port_t port, i2c_mode_t /*mode*/, size_t /*in_size*/,
                             size_t /*out_size*/, int /*flags*/) {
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
  if (message == nullptr) return ESP_ERR_INVALID_ARG;
  message->out.insert(message->out.end(), out, out + count);
  message->checks_ack = message->checks_ack || checks_ack;
  return ESP_OK;
}

esp_err_t i2c_master_write_byte(i2c_cmd_handle_t commands, uint8_t byte, bool checks_ack) {
  return i2c_master_write(commands, &byte, 1, checks_ack);
}

esp_err_t i2c_master_read(i2c_cmd_handle_t commands, uint8_t* in, size_t count,
                          i2c_ack_type_t /*ack*/) {
  Message* const message = last_of(commands);
  if (message == nullptr) return ESP_ERR_INVALID_ARG;
  for (std::size_t index = 0; index < count; ++index) message->in.push_back(in + index);
  return ESP_OK;
}

esp_err_t i2c_master_stop(i2c_cmd_handle_t commands) {
  Message* const message = last_of(commands);
  if (message == nullptr) return ESP_ERR_INVALID_ARG;
  message->stops = true;
  return ESP_OK;
}

esp_err_t i2c_master_cmd_begin(i2c_port_t port, i2c_cmd_handle_t commands, TickType_t /*ticks*/) {
  if (i2c().hertz.count(port) == 0) return ESP_ERR_INVALID_STATE;
  for (const auto& [out, in, checks_ack, stops] : *static_cast<Messages*>(commands)) {
    if (out.empty()) return ESP_ERR_INVALID_ARG;
    std::vector<std::uint8_t> bytes(in.size());
    const bool is_acknowledged = transfer(port, i2c().hertz[port], out[0] >> 1, out.data() + 1,
                                          out.size() - 1, bytes.data(), bytes.size(), stops);
    if (!is_acknowledged && checks_ack) return ESP_FAIL;
    for (std::size_t index = 0; index < in.size(); ++index) *in[index] = bytes[index];
  }
  return ESP_OK;
}

esp_err_t i2c_master_write_read_device(i2c_port_t port, uint8_t address, const uint8_t* out,
                                       size_t out_count, uint8_t* in, size_t in_count,
                                       TickType_t /*ticks*/) {
  if (i2c().hertz.count(port) == 0) return ESP_ERR_INVALID_STATE;
  return transfer(port, i2c().hertz[port], address, out, out_count, in, in_count) ? ESP_OK
                                                                                  : ESP_FAIL;
}
