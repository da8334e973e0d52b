#include <map>

#include <nlohmann/json.hpp>

#include "formats.hpp"

namespace lcdsim::capture {

std::optional<std::vector<SaleaeChannel>> saleae_channels(const std::string& meta_json) {
  using Json = nlohmann::json;
  std::map<int, std::string> names, files;
  try {
    const Json meta = Json::parse(meta_json);
    for (const Json& row : meta.at("data").at("rowsSettings")) {
      if (row.contains("channel") && row.at("channel").at("type") == "Digital")
        names[row.at("channel").at("deviceChannel")] = row.at("name");
    }
    for (const Json& data : meta.at("binData")) {
      if (data.at("type") == "Digital")
        files[data.at(data.contains("index") ? "index" : "deviceChannel")] = data.at("file");
    }
  } catch (const Json::exception&) {
    return std::nullopt;
  }
  std::vector<SaleaeChannel> channels;
  for (const auto& [number, file] : files) {
    names.emplace(number, fmt::format("Channel {}", number));
    channels.push_back({names[number], file.substr(starts_with(file, "./") ? 2 : 0)});
  }
  return channels;
}

}  // namespace lcdsim::capture
