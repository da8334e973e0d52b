// As esp_driver_spi's spi_master.c and spi_common.c.

#include <algorithm>
#include <cmath>

#include "chip.hpp"

using namespace lcdsim::ports;
using namespace std::chrono_literals;

namespace {

// The driver's own time around a transaction, by ESP-IDF's manual. Half comes before it.
constexpr Nanoseconds polled_overhead = 8us, queued_overhead = 24us;
constexpr double bus_hertz = 80e6;

struct Job {
  spi_device_t* device;
  spi_transaction_t* transaction;
  Nanoseconds overhead;
  bool* is_done = nullptr;  ///< for a caller that waits, and so takes no result
};

struct Bus {
  spi_bus_config_t config;
  bool has_dma;
  std::size_t max_bytes;
  spi_device_t* holder = nullptr;
};

struct Spi {
  std::map<spi_host_device_t, Bus> buses;  ///< that are initialised
  std::list<spi_device_t> devices;
  std::deque<Job> jobs;  ///< the first is under way
};

Spi& spi() { return mcu().state<Spi>(); }

lcdsim_display* display_of(const spi_device_t& device) {
  return mcu().display_on("spi", device.host + 1);
}

void set_select(const spi_device_t& device, bool is_selected) {
  const bool is_active_high = (device.config.flags & SPI_DEVICE_POSITIVE_CS) != 0;
  gpio_set_level(device.config.spics_io_num, is_selected == is_active_high ? 1 : 0);
}

Nanoseconds time_for(const spi_device_t& device, std::size_t clocks) {
  return Nanoseconds(static_cast<std::int64_t>(1e9 * static_cast<double>(clocks) / device.hertz));
}

void send_bits(lcdsim_display* display, std::uint64_t value, int count) {
  for (int part = 0; count > 0; count -= part) {
    part = std::min(count, 16);
    const auto word = static_cast<std::uint16_t>(value >> (count - part) % 64);
    lcdsim_spi_write_words(display, &word, 1, part);
  }
}

const std::uint8_t* bytes_out(const spi_transaction_t& transaction) {
  return (transaction.flags & SPI_TRANS_USE_TXDATA) != 0
             ? transaction.tx_data
             : static_cast<const std::uint8_t*>(transaction.tx_buffer);
}

std::uint8_t* bytes_in(spi_transaction_t& transaction) {
  return (transaction.flags & SPI_TRANS_USE_RXDATA) != 0
             ? transaction.rx_data
             : static_cast<std::uint8_t*>(transaction.rx_buffer);
}

void begin_job();

/// After the whole bytes that are only written.
void finish_job(lcdsim_status /*status*/, void* /*context*/) {
  const Job job = spi().jobs.front();
  const spi_device_interface_config_t& config = job.device->config;
  spi_transaction_t& transaction = *job.transaction;
  if (lcdsim_display* const display = display_of(*job.device)) {
    const std::uint8_t* const out = bytes_out(transaction);
    std::uint8_t* const in = bytes_in(transaction);
    const int odd_bits = static_cast<int>(transaction.length % 8);
    if (in != nullptr && (config.flags & SPI_DEVICE_HALFDUPLEX) == 0) {
      std::vector<std::uint8_t> bytes(transaction.length / 8);
      if (out != nullptr) std::copy_n(out, bytes.size(), bytes.begin());
      lcdsim_spi_transfer(display, bytes.data(), bytes.data(), bytes.size());
      std::copy_n(bytes.begin(),
                  transaction.rxlength != 0 ? transaction.rxlength / 8 : bytes.size(), in);
    } else {
      if (out != nullptr && odd_bits > 0)
        send_bits(display, out[transaction.length / 8] >> (8 - odd_bits), odd_bits);
      if (in != nullptr) lcdsim_spi_transfer(display, nullptr, in, (transaction.rxlength + 7) / 8);
    }
  }
  mcu().delay(time_for(*job.device, std::max<std::size_t>(config.cs_ena_posttrans, 1)));
  if ((transaction.flags & SPI_TRANS_CS_KEEP_ACTIVE) == 0) set_select(*job.device, false);
  mcu().after(job.overhead / 2, [job] {
    spi().jobs.pop_front();
    --job.device->queued;
    auto& results = job.device->results;
    // The driver drops a result for which its queue has no room.
    if (job.is_done != nullptr) *job.is_done = true;
    if (job.is_done == nullptr &&
        static_cast<int>(results.size()) < std::max(job.device->config.queue_size, 1))
      results.push_back(job.transaction);
    if (!spi().jobs.empty()) mcu().after(spi().jobs.front().overhead / 2, begin_job);
    if (job.device->config.post_cb != nullptr) job.device->config.post_cb(job.transaction);
  });
}

void begin_job() {
  const Job job = spi().jobs.front();
  const spi_device_interface_config_t& config = job.device->config;
  spi_transaction_t& transaction = *job.transaction;
  lcdsim_display* const display = display_of(*job.device);
  if (display != nullptr) lcdsim_spi_configure(display, job.device->hertz, config.mode);
  if (config.pre_cb != nullptr) config.pre_cb(&transaction);
  set_select(*job.device, true);
  mcu().delay(time_for(*job.device, config.cs_ena_pretrans));
  if (display == nullptr) {
    mcu().after(time_for(*job.device, transaction.length), [] { finish_job(LCDSIM_OK, nullptr); });
    return;
  }
  send_bits(display, transaction.cmd, config.command_bits);
  send_bits(display, transaction.addr, config.address_bits);
  send_bits(display, 0, config.dummy_bits);
  const bool only_writes =
      bytes_out(transaction) != nullptr &&
      (bytes_in(transaction) == nullptr || (config.flags & SPI_DEVICE_HALFDUPLEX) != 0);
  const lcdsim_transfer bytes{bytes_out(transaction),
                              only_writes ? transaction.length / 8 : 0,
                              8,
                              false,
                              64,
                              finish_job,
                              nullptr};
  lcdsim_spi_start(display, &bytes);
}

/// Why check_trans_valid() would refuse it; or empty.
std::string fault_of(const spi_device_t& device, spi_transaction_t& transaction) {
  const Bus& bus = spi().buses.at(device.host);
  const auto has = [&](std::uint32_t flag) { return (transaction.flags & flag) != 0; };
  const bool is_half_duplex = (device.config.flags & SPI_DEVICE_HALFDUPLEX) != 0,
             writes = bytes_out(transaction) != nullptr, reads = bytes_in(transaction) != nullptr;
  if (std::max(transaction.length, transaction.rxlength) > 8 * device.max_bytes)
    return "a transaction is longer than the bus's max_transfer_sz, " +
           std::to_string(device.max_bytes) + " bytes";
  const std::pair<bool, const char*> faults[] = {
      {(has(SPI_TRANS_USE_TXDATA) && transaction.length > 32) ||
           (has(SPI_TRANS_USE_RXDATA) && transaction.rxlength > 32),
       "tx_data and rx_data hold only 32 bits"},
      {!is_half_duplex && transaction.rxlength > transaction.length,
       "rxlength is more than length; the driver sets it, so clear it before a transaction is used "
       "again"},
      {writes && transaction.length == 0, "there is data to send, but length is 0"},
      {is_half_duplex && reads && transaction.rxlength == 0,
       "there is a buffer to read into, but rxlength is 0"},
      {is_half_duplex && bus.has_dma && writes && reads,
       "with DMA, a half-duplex transaction cannot both write and read"},
      {has(SPI_TRANS_CS_KEEP_ACTIVE) && bus.holder != &device && !device.is_of_esp_lcd,
       "SPI_TRANS_CS_KEEP_ACTIVE needs spi_device_acquire_bus()"}};
  for (const auto& [holds, why] : faults) {
    if (holds) return why;
  }
  if (!is_half_duplex && transaction.rxlength == 0) transaction.rxlength = transaction.length;
  if (reads && transaction.rxlength % 8 != 0)
    mcu().not_modelled("an SPI read that ends within a byte");
  if (reads && bus.config.miso_io_num < 0 && (device.config.flags & SPI_DEVICE_3WIRE) == 0)
    mcu().note(
        "an SPI read has neither a MISO pin nor three-wire mode, so on the chip it hears nothing");
  return {};
}

esp_err_t queue(const Job& job, TickType_t ticks) {
  spi_device_t* const device = job.device;
  if (device == nullptr || job.transaction == nullptr)
    return refuse(ESP_ERR_INVALID_ARG, "spi_master", "there is no device or no transaction");
  if (const std::string fault = fault_of(*device, *job.transaction); !fault.empty())
    return refuse(ESP_ERR_INVALID_ARG, "spi_master", fault);
  const Bus& bus = spi().buses.at(device->host);
  if (!block_until(
          [&] {
            return device->queued <= device->config.queue_size &&
                   (bus.holder == nullptr || bus.holder == device);
          },
          ticks))
    return ESP_ERR_TIMEOUT;
  ++device->queued;
  spi().jobs.push_back(job);
  if (spi().jobs.size() > 1) return ESP_OK;
  // Here rather than in an interrupt, so that findings name the driver's line.
  mcu().delay(job.overhead / 2);
  begin_job();
  return ESP_OK;
}

esp_err_t transmit(spi_device_t* device, spi_transaction_t* transaction, Nanoseconds overhead) {
  bool is_done = false;
  const esp_err_t error = queue({device, transaction, overhead, &is_done}, portMAX_DELAY);
  if (error == ESP_OK) block_until([&] { return is_done; });
  return error;
}

/// An input that goes through the GPIO matrix is 25 ns late, which full duplex cannot make up for.
bool is_too_fast_to_read(spi_host_device_t host, const spi_device_interface_config_t& config,
                         std::uint32_t hertz) {
  const spi_bus_config_t& bus = spi().buses.at(host).config;
  const std::array given{bus.sclk_io_num, bus.mosi_io_num, bus.miso_io_num, bus.quadwp_io_num,
                         bus.quadhd_io_num};
  const auto own =
      host == SPI2_HOST ? std::array{14, 13, 12, 2, 4} : std::array{18, 23, 19, 22, 21};
  const bool is_direct = std::equal(given.begin(), given.end(), own.begin(),
                                    [](int pin, int iomux) { return pin < 0 || pin == iomux; });
  const int late_cycles = (1 + config.input_delay_ns + (is_direct ? 0 : 25)) * 80 / 1000;
  return (config.flags & (SPI_DEVICE_HALFDUPLEX | SPI_DEVICE_NO_DUMMY)) == 0 &&
         late_cycles >= static_cast<int>(bus_hertz / hertz);
}

}  // namespace

bool lcdsim::ports::has_spi_jobs() { return !spi().jobs.empty(); }

esp_err_t spi_bus_initialize(spi_host_device_t host, const spi_bus_config_t* config, int dma) {
  // One DMA descriptor, or else the port's own buffer.
  constexpr std::size_t descriptor = 4092, buffer = 64;
  if (dma < SPI_DMA_DISABLED || dma > SPI_DMA_CH_AUTO)
    return refuse(ESP_ERR_INVALID_ARG, "spi", "there is no such DMA channel");
  if (host == SPI1_HOST)
    return refuse(ESP_ERR_INVALID_STATE, "spi", "SPI1_HOST belongs to the flash");
  check_bus_pins(mcu().display_on("spi", host + 1), config->sclk_io_num, config->mosi_io_num);
  const std::size_t wanted = std::max(config->max_transfer_sz, 1);
  const std::size_t max_bytes =
      dma == SPI_DMA_DISABLED ? buffer : (wanted + descriptor - 1) / descriptor * descriptor;
  return spi().buses.emplace(host, Bus{*config, dma != SPI_DMA_DISABLED, max_bytes}).second
             ? ESP_OK
             : ESP_ERR_INVALID_STATE;
}

esp_err_t spi_bus_add_device(spi_host_device_t host, const spi_device_interface_config_t* config,
                             spi_device_handle_t* device) {
  if (spi().buses.count(host) == 0) return ESP_ERR_INVALID_STATE;
  if (config->clock_speed_hz <= 0 || config->clock_speed_hz > bus_hertz || config->mode > 3)
    return refuse(ESP_ERR_INVALID_ARG, "spi_master",
                  "the clock is at most 80 MHz, and the mode 0 to 3");
  if ((config->flags & SPI_DEVICE_TXBIT_LSBFIRST) != 0) mcu().not_modelled(spi_lsb_first);
  if (config->duty_cycle_pos % 128 != 0) mcu().not_modelled("the SPI's duty_cycle_pos");
  if (config->queue_size == 0)
    mcu().note("an SPI device with a queue of size 0 aborts on the chip");
  if (config->cs_ena_pretrans != 0 && config->command_bits + config->address_bits > 0 &&
      (config->flags & SPI_DEVICE_HALFDUPLEX) == 0)
    mcu().note("in full duplex with cs_ena_pretrans, an ESP32 sends no command or address");
  // The nearest rate that a divider gives, which may be faster than asked.
  const double wanted = config->clock_speed_hz,
               divider = std::max(std::floor(bus_hertz / wanted), 1.0);
  const double above = bus_hertz / divider, below = bus_hertz / (divider + 1);
  const auto hertz = static_cast<std::uint32_t>(above - wanted < wanted - below ? above : below);
  if (is_too_fast_to_read(host, *config, hertz))
    mcu().note(
        "an ESP32 refuses full duplex at this clock on these pins; give SPI_DEVICE_NO_DUMMY or "
        "SPI_DEVICE_HALFDUPLEX");
  *device = &spi().devices.emplace_back(
      spi_device_t{host, *config, hertz, spi().buses.at(host).max_bytes});
  set_select(**device, false);
  take_select(config->spics_io_num);
  lcdsim_display* const display = display_of(**device);
  if (display != nullptr && spi().jobs.empty()) lcdsim_spi_configure(display, hertz, config->mode);
  return ESP_OK;
}

esp_err_t spi_device_queue_trans(spi_device_handle_t device, spi_transaction_t* transaction,
                                 TickType_t ticks) {
  return queue({device, transaction, queued_overhead}, ticks);
}

esp_err_t spi_device_get_trans_result(spi_device_handle_t device, spi_transaction_t** transaction,
                                      TickType_t ticks) {
  if (!block_until([&] { return !device->results.empty(); }, ticks)) return ESP_ERR_TIMEOUT;
  *transaction = device->results.front();
  device->results.pop_front();
  return ESP_OK;
}

esp_err_t spi_device_transmit(spi_device_handle_t device, spi_transaction_t* transaction) {
  if (device != nullptr && (device->queued > 0 || !device->results.empty()))
    mcu().note(
        "spi_device_transmit() came before earlier results were taken, which aborts on the chip");
  return transmit(device, transaction, queued_overhead);
}

esp_err_t spi_device_polling_transmit(spi_device_handle_t device, spi_transaction_t* transaction) {
  return transmit(device, transaction, polled_overhead);
}

esp_err_t spi_device_acquire_bus(spi_device_handle_t device, TickType_t ticks) {
  if (ticks != portMAX_DELAY)
    return refuse(ESP_ERR_INVALID_ARG, "spi_master",
                  "spi_device_acquire_bus() takes only portMAX_DELAY");
  Bus& bus = spi().buses.at(device->host);
  block_until(
      [&] { return spi().jobs.empty() && (bus.holder == nullptr || bus.holder == device); });
  bus.holder = device;
  return ESP_OK;
}

void spi_device_release_bus(spi_device_handle_t device) {
  Bus& bus = spi().buses.at(device->host);
  if (bus.holder != device)
    return mcu().note(
        "spi_device_release_bus() of a bus that the device does not hold aborts on the chip");
  bus.holder = nullptr;
}
