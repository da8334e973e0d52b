find_package(nlohmann_json 3 REQUIRED)

lcdsim_folder(report
  SOURCES writers.cpp
  COLD github.cpp html.cpp json.cpp junit.cpp manual.cpp outputs.cpp result.cpp terminal.cpp
    terminal_screen.cpp
  PUBLIC lcdsim::render
  PRIVATE nlohmann_json::nlohmann_json)
lcdsim_embed(report.css)
