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

# Declares lcdsim::`name` from the sources after it.
function(lcdsim_library name)
  add_library(lcdsim_${name} STATIC ${ARGN})
  add_library(lcdsim::${name} ALIAS lcdsim_${name})
  set_target_properties(lcdsim_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(lcdsim_${name} PUBLIC cxx_std_17)
  target_compile_options(lcdsim_${name} PRIVATE -fno-semantic-interposition)
  lcdsim_warnings(lcdsim_${name})
endfunction()

# Lets `target` include each text file as a string literal: #include "NAME.inc".
function(lcdsim_embed target)
  foreach(path IN LISTS ARGN)
    cmake_path(GET path FILENAME name)
    file(READ ${path} text)
    file(CONFIGURE OUTPUT embedded/${name}.inc CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()
