find_package(nlohmann_json 3 REQUIRED)
find_package(pugixml REQUIRED GLOBAL)
find_package(yaml-cpp REQUIRED GLOBAL) # for its base64

# pugixml is linked in where that is possible, as loading it would slow every short run.
lcdsim_folder(report
  SOURCES log_writer.cpp vcd_writer.cpp
  COLD github.cpp html.cpp json.cpp junit.cpp manual.cpp outputs.cpp result.cpp terminal.cpp
    terminal_screen.cpp
  PUBLIC lcdsim::render
  PRIVATE nlohmann_json::nlohmann_json $<IF:$<TARGET_EXISTS:pugixml::static>,pugixml::static,pugixml::pugixml> yaml-cpp)
lcdsim_embed(report.css)
