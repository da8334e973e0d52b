# How lcdsim's own targets are declared.

find_package(PkgConfig REQUIRED)
set(CMAKE_CXX_STANDARD 17) # Debian's SystemC links only with the standard it was built for
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

function(lcdsim_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow)
endfunction()

# Makes `path` includable as <lcdsim/name> by `target` and by whatever links it.
function(lcdsim_publish target path name)
  set(root ${PROJECT_BINARY_DIR}/include/${target})
  cmake_path(GET name PARENT_PATH parent)
  file(MAKE_DIRECTORY ${root}/lcdsim/${parent})
  file(CREATE_LINK ${path} ${root}/lcdsim/${name} SYMBOLIC)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${root}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endfunction()

# Declares the present folder as the library lcdsim::`name`. Its headers are visible only to targets
# that link it, so includes cannot point the wrong way.
#   lcdsim_folder(<name> SOURCES <file>... [PUBLIC <target>...] [PRIVATE <target>...])
function(lcdsim_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;PUBLIC;PRIVATE")
  set(target lcdsim_${name})
  add_library(${target} STATIC ${arg_SOURCES})
  add_library(lcdsim::${name} ALIAS ${target})
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  lcdsim_warnings(${target})
  file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  lcdsim_publish(${target} ${CMAKE_CURRENT_SOURCE_DIR} ${path})
endfunction()

# Declares lcdsim::`name`, which users link: one archive of the libraries in the folders after it.
function(lcdsim_bundle name)
  set(target lcdsim_${name})
  add_library(${target} STATIC)
  add_library(lcdsim::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} LINKER_LANGUAGE CXX)
  target_compile_features(${target} PUBLIC cxx_std_17)
  foreach(folder IN LISTS ARGN)
    add_subdirectory(${folder})
    get_directory_property(part DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${part}>)
    add_dependencies(${target} ${part})
  endforeach()
endfunction()

# Lets `target` include each text file as a string literal: #include "NAME.inc".
function(lcdsim_embed target)
  foreach(path IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH path)
    cmake_path(GET path FILENAME name)
    file(READ ${path} text)
    file(CONFIGURE OUTPUT embedded/${name}.inc CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()
