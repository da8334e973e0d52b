#pragma once

#include "archive.hpp"
#include "reader.hpp"

/// A reader for each format.
namespace lcdsim::capture {

constexpr std::string_view only_volts =
    "an oscilloscope's volts, which are read only from a table; export them as CSV";

std::unique_ptr<Reader> open_vcd(Input input, const Hints& hints);
std::unique_ptr<Reader> open_csv(Input input, const Hints& hints);
std::unique_ptr<Reader> open_decoded_i2c(Input input, const Hints& hints);
std::unique_ptr<Reader> open_vivado(Input input, const Hints& hints);

std::unique_ptr<Reader> open_sigrok(Archive archive, const Hints& hints);
std::unique_ptr<Reader> open_dsview(Archive archive, const Hints& hints);
std::unique_ptr<Reader> open_saleae(Archive archive, const Hints& hints);

struct SaleaeChannel {
  std::string name;
  std::string entry;  ///< of the archive, which holds its samples
};

/// The digital channels in a capture's meta.json, by number. Nothing if it has another layout.
std::optional<std::vector<SaleaeChannel>> saleae_channels(const std::string& meta_json);

}  // namespace lcdsim::capture
