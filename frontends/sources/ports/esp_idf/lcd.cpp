#include <algorithm>

#include "chip.hpp"

using namespace lcdsim::ports;

struct esp_lcd_i80_bus_t {
  std::size_t width, max_bytes;
};

struct esp_lcd_panel_io_t {
  enum class Part : std::uint8_t { Command, Parameters, Colours };

  virtual ~esp_lcd_panel_io_t() = default;
  /// Returns at once for colours. `has_more` keeps the chip selected.
  virtual esp_err_t send(Part part, const void* bytes, std::size_t size, bool has_more) = 0;
  virtual esp_err_t receive(void* /*bytes*/, std::size_t /*size*/) { return ESP_ERR_NOT_SUPPORTED; }
  virtual void wait_for_colours() = 0;

  esp_err_t begin(int command, bool has_more) {
    wait_for_colours();
    const auto byte = static_cast<std::uint8_t>(command);
    return command < 0 ? ESP_OK : send(Part::Command, &byte, 1, has_more);
  }
  void colours_are_done() {
    if (on_done != nullptr) on_done(this, nullptr, user_context);
  }

  esp_lcd_panel_io_color_trans_done_cb_t on_done = nullptr;
  void* user_context = nullptr;
};

namespace {

struct Panels {
  std::list<esp_lcd_i80_bus_t> buses;
  std::vector<std::unique_ptr<esp_lcd_panel_io_t>> all;
};

class SpiIo final : public esp_lcd_panel_io_t {
 public:
  explicit SpiIo(const esp_lcd_panel_io_spi_config_t& config) : config_(config) {}

  esp_err_t attach(spi_host_device_t host) {
    spi_device_interface_config_t device{};
    device.mode = static_cast<std::uint8_t>(config_.spi_mode);
    device.clock_speed_hz = static_cast<int>(config_.pclk_hz);
    device.spics_io_num = config_.cs_gpio_num;
    device.queue_size = static_cast<int>(config_.trans_queue_depth);
    device.cs_ena_pretrans = config_.cs_ena_pretrans;
    device.cs_ena_posttrans = config_.cs_ena_posttrans;
    device.flags = SPI_DEVICE_HALFDUPLEX | (config_.flags.sio_mode ? SPI_DEVICE_3WIRE : 0) |
                   (config_.flags.lsb_first ? SPI_DEVICE_TXBIT_LSBFIRST : 0) |
                   (config_.flags.cs_high_active ? SPI_DEVICE_POSITIVE_CS : 0);
    device.pre_cb = [](spi_transaction_t* started) {
      const Transfer& transfer = *static_cast<Transfer*>(started->user);
      gpio_set_level(transfer.io->config_.dc_gpio_num, transfer.dc_level ? 1 : 0);
    };
    device.post_cb = [](spi_transaction_t* ended) {
      const Transfer& transfer = *static_cast<Transfer*>(ended->user);
      if (transfer.ends_colours) transfer.io->colours_are_done();
    };
    take_output(config_.dc_gpio_num);
    const esp_err_t error = spi_bus_add_device(host, &device, &device_);
    if (error == ESP_OK) device_->is_of_esp_lcd = true;
    return error;
  }

 private:
  struct Transfer {
    SpiIo* io;
    bool dc_level, ends_colours;
    spi_transaction_t transaction;
  };

  void prepare(Transfer& transfer, Part part, const void* bytes, std::size_t size, bool has_more) {
    const auto& flags = config_.flags;
    const bool level = part == Part::Command ? flags.dc_high_on_cmd != 0
                                             : (part == Part::Colours ? flags.dc_low_on_data
                                                                      : flags.dc_low_on_param) == 0;
    transfer = {this, level, part == Part::Colours && !has_more, {}};
    transfer.transaction.flags = has_more ? SPI_TRANS_CS_KEEP_ACTIVE : 0;
    transfer.transaction.length = 8 * size;
    transfer.transaction.tx_buffer = bytes;
    transfer.transaction.user = &transfer;
  }

  esp_err_t send(Part part, const void* bytes, std::size_t size, bool has_more) override {
    if (part != Part::Colours) {
      Transfer transfer{};
      prepare(transfer, part, bytes, size, has_more);
      return spi_device_polling_transmit(device_, &transfer.transaction);
    }
    std::size_t done = 0;
    do {
      const std::size_t length = std::min(size - done, device_->max_bytes);
      take_results(std::max<std::size_t>(config_.trans_queue_depth, 1) - 1);
      Transfer& transfer = queued_.emplace_back();
      prepare(transfer, part, static_cast<const char*>(bytes) + done, length, done + length < size);
      if (const esp_err_t error =
              spi_device_queue_trans(device_, &transfer.transaction, portMAX_DELAY);
          error != ESP_OK) {
        queued_.pop_back();
        return error;
      }
      done += length;
    } while (done < size);
    return ESP_OK;
  }

  esp_err_t receive(void* bytes, std::size_t size) override {
    Transfer transfer{};
    prepare(transfer, Part::Parameters, nullptr, 0, false);
    transfer.transaction.rxlength = 8 * size;
    transfer.transaction.rx_buffer = bytes;
    return spi_device_polling_transmit(device_, &transfer.transaction);
  }

  void wait_for_colours() override { take_results(0); }

  void take_results(std::size_t left) {
    for (spi_transaction_t* ended = nullptr; queued_.size() > left; queued_.pop_front())
      spi_device_get_trans_result(device_, &ended, portMAX_DELAY);
  }

  esp_lcd_panel_io_spi_config_t config_;
  spi_device_handle_t device_ = nullptr;
  std::deque<Transfer> queued_;
};

class I80Io final : public esp_lcd_panel_io_t {
 public:
  I80Io(lcdsim_display* display, const esp_lcd_i80_bus_t& bus,
        const esp_lcd_panel_io_i80_config_t& config)
      : display_(display),
        width_(static_cast<int>(bus.width)),
        max_bytes_(bus.max_bytes),
        config_(config) {
    // The divider is rounded down, so the clock is often faster than asked.
    constexpr std::uint32_t source_hertz = 40'000'000, largest_divider = 64;
    const std::uint32_t divider = source_hertz / config.pclk_hz;
    const bool is_in_range = divider > 0 && divider <= largest_divider;
    if (!is_in_range) mcu().note("an ESP32 refuses a pclk_hz outside 616 kHz to 40 MHz");
    if (config.trans_queue_depth == 0) mcu().note("a trans_queue_depth of 0 aborts on the chip");
    // WR is a square wave, and the data changes as it falls.
    const double half = is_in_range ? 0.5e9 * divider / source_hertz : 0.5e9 / config.pclk_hz;
    const lcdsim_parallel_timing timing{half / 2, half, half, half / 2, 0};
    lcdsim_parallel_configure(display, &timing);
  }

 private:
  esp_err_t send(Part part, const void* bytes, std::size_t size, bool /*has_more*/) override {
    const auto* const first = static_cast<const std::uint8_t*>(bytes);
    const unsigned address =
        part == Part::Command ? config_.dc_levels.dc_cmd_level : config_.dc_levels.dc_data_level;
    constexpr std::size_t max_parameters = 32;
    if (size > (part == Part::Colours ? (max_bytes_ + 3) / 4 * 4 : max_parameters))
      mcu().note("more than max_transfer_bytes of colours, or 32 parameters, abort on the chip");
    if (part != Part::Colours) {
      for (std::size_t index = 0; index < size; ++index)
        lcdsim_parallel_write(display_, address, first[index]);
      return ESP_OK;
    }
    if (config_.flags.swap_color_bytes) {
      swapped_.assign(first, first + size);
      for (std::size_t index = 0; index + 1 < size; index += 2)
        std::swap(swapped_[index], swapped_[index + 1]);
    }
    const auto finish = [](lcdsim_status /*status*/, void* io) {
      static_cast<I80Io*>(io)->is_busy_ = false;
      mcu().interrupt([io] { static_cast<I80Io*>(io)->colours_are_done(); });
    };
    const lcdsim_transfer words{config_.flags.swap_color_bytes ? swapped_.data() : bytes,
                                8 * size / width_,
                                width_,
                                false,
                                0,
                                finish,
                                this};
    is_busy_ = true;
    return lcdsim_parallel_start(display_, address, &words) == LCDSIM_OK ? ESP_OK : ESP_FAIL;
  }

  void wait_for_colours() override {
    block_until([this] { return !is_busy_; });
  }

  lcdsim_display* display_;
  int width_;
  std::size_t max_bytes_;
  esp_lcd_panel_io_i80_config_t config_;
  std::vector<std::uint8_t> swapped_;
  bool is_busy_ = false;
};

template <class Config>
esp_lcd_panel_io_t* keep(std::unique_ptr<esp_lcd_panel_io_t> io, const Config& config) {
  if (config.lcd_cmd_bits != 8 || config.lcd_param_bits != 8)
    mcu().not_modelled("a command or parameter of other than 8 bits");
  io->on_done = config.on_color_trans_done;
  io->user_context = config.user_ctx;
  return mcu().state<Panels>().all.emplace_back(std::move(io)).get();
}

}  // namespace

esp_err_t esp_lcd_new_panel_io_spi(esp_lcd_spi_bus_handle_t bus,
                                   const esp_lcd_panel_io_spi_config_t* config,
                                   esp_lcd_panel_io_handle_t* io) {
  auto made = std::make_unique<SpiIo>(*config);
  const esp_err_t error = made->attach(static_cast<spi_host_device_t>(bus));
  if (error == ESP_OK) *io = keep(std::move(made), *config);
  return error;
}

esp_err_t esp_lcd_new_i80_bus(const esp_lcd_i80_bus_config_t* config,
                              esp_lcd_i80_bus_handle_t* bus) {
  if (config->bus_width != 8 && config->bus_width != 16) return ESP_ERR_INVALID_ARG;
  *bus = &mcu().state<Panels>().buses.emplace_back(
      esp_lcd_i80_bus_t{config->bus_width, config->max_transfer_bytes});
  return ESP_OK;
}

esp_err_t esp_lcd_new_panel_io_i80(esp_lcd_i80_bus_handle_t bus,
                                   const esp_lcd_panel_io_i80_config_t* config,
                                   esp_lcd_panel_io_handle_t* io) {
  lcdsim_display* const display = mcu().display_on("8080", 0);
  if (display == nullptr)
    stop("the program uses the 8080 bus, and no display is on it; see the setting bus=");
  if (config->pclk_hz == 0) return ESP_ERR_INVALID_ARG;
  *io = keep(std::make_unique<I80Io>(display, *bus, *config), *config);
  return ESP_OK;
}

esp_err_t esp_lcd_panel_io_tx_param(esp_lcd_panel_io_handle_t io, int command, const void* bytes,
                                    size_t size) {
  if (io == nullptr) return ESP_ERR_INVALID_ARG;
  const bool has_more = bytes != nullptr && size > 0;
  const esp_err_t error = io->begin(command, has_more);
  return error != ESP_OK || !has_more
             ? error
             : io->send(esp_lcd_panel_io_t::Part::Parameters, bytes, size, false);
}

esp_err_t esp_lcd_panel_io_rx_param(esp_lcd_panel_io_handle_t io, int command, void* bytes,
                                    size_t size) {
  if (io == nullptr) return ESP_ERR_INVALID_ARG;
  const esp_err_t error = io->begin(command, true);
  return error != ESP_OK ? error : io->receive(bytes, size);
}

esp_err_t esp_lcd_panel_io_tx_color(esp_lcd_panel_io_handle_t io, int command, const void* bytes,
                                    size_t size) {
  if (io == nullptr) return ESP_ERR_INVALID_ARG;
  const esp_err_t error = io->begin(command, true);
  return error != ESP_OK ? error : io->send(esp_lcd_panel_io_t::Part::Colours, bytes, size, false);
}

esp_err_t esp_lcd_panel_io_register_event_callbacks(esp_lcd_panel_io_handle_t io,
                                                    const esp_lcd_panel_io_callbacks_t* callbacks,
                                                    void* user_ctx) {
  io->on_done = callbacks->on_color_trans_done;
  io->user_context = user_ctx;
  return ESP_OK;
}

esp_err_t esp_lcd_panel_io_del(esp_lcd_panel_io_handle_t io) {
  io->wait_for_colours();
  return ESP_OK;
}

esp_err_t esp_lcd_panel_draw_bitmap(esp_lcd_panel_handle_t panel, int x_start, int y_start,
                                    int x_end, int y_end, const void* colours) {
  if (panel == nullptr || x_start >= x_end || y_start >= y_end)
    return refuse(ESP_ERR_INVALID_ARG, "lcd_panel",
                  "there is no panel, or a bitmap's start is not before its end");
  return LCDSIM_PANEL_CALL(panel, draw_bitmap, panel, x_start, y_start, x_end, y_end, colours);
}
