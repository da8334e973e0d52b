find_package(nlohmann_json 3 REQUIRED)
find_package(pugixml REQUIRED GLOBAL)
find_package(yaml-cpp REQUIRED GLOBAL) # for its base64

lcdsim_folder(report
  SOURCES writers.cpp
  COLD github.cpp html.cpp json.cpp junit.cpp manual.cpp outputs.cpp result.cpp terminal.cpp
    terminal_screen.cpp
  PUBLIC lcdsim::render
  PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml yaml-cpp)
lcdsim_embed(report.css)
