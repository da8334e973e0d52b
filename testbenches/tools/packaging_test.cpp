// lcdsim as other projects get it, from outside the checkout.

#include <lcdsim/buses/core/names.hpp>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

std::string succeeds(const Shell& shell, const std::string& script) {
  const Finished ran = shell.run("set -e\n" + script);
  INFO(ran.out << ran.err);
  REQUIRE(ran.status == 0);
  return ran.out;
}

}  // namespace

TEST_CASE("packaging: consumers build against the installed package after it is moved") {
  const Shell shell;
  shell.write(
      "suite/CMakeLists.txt",
      "cmake_minimum_required(VERSION 3.25)\nproject(suite NONE)\nfind_package(lcdsim 1 REQUIRED)\n"
      "enable_testing()\nlcdsim_add_scenarios(hello.yaml)\n");
  const std::string out = succeeds(shell, R"sh(
cmake --install $BUILD --prefix first >/dev/null && mv first moved
cp -r $SOURCE/scenarios/{host,ports,systemc} . && cp $SOURCE/scenarios/steps/st7066u/hello.yaml suite
for project in host ports systemc suite; do cmake -S $project -B $project/build -DCMAKE_PREFIX_PATH=$PWD/moved && cmake --build $project/build; done
for platform in pico esp_idf stm32_hal; do ports/build/${platform}_firmware >/dev/null; done
host/build/host_driver && systemc/build/systemc_platform && ctest --test-dir suite/build
export PKG_CONFIG_PATH=$(dirname $(find $PWD/moved -name lcdsim.pc))
cc -std=c99 -pedantic -Werror -o by-hand host/*.c $(pkg-config --cflags --libs lcdsim)
LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./by-hand >/dev/null
c++ -std=c++17 -o linked-by-hand $(find systemc/build -name platform.cpp.o) $(pkg-config --libs lcdsim-systemc)
test -f "$(pkg-config --variable=catch2_main lcdsim-systemc)"
for object in $(find systemc/build -name two_displays.cpp.o); do c++ -o with-processors $object $(pkg-config --libs lcdsim-processors); done
grep -q overclock moved/share/man/man1/lcdsim.1
test ! -e moved/include/lcdsim/models/board -a ! -e moved/include/lcdsim/models/mcu
)sh");
  CHECK_HAS(out, "PASS  0 errors");
  CHECK_HAS(out, "Hello,  SystemC");
  CHECK_HAS(out, "0 tests failed out of 1");
}

TEST_CASE("packaging: the manual's commands run the HDL examples from the .deb") {
  SKIP_UNLESS(has_program("dpkg-shlibdeps") && has_program("iverilog") &&
                  has_program("verilator") && has_program("ghdl"),
              "no dpkg-dev, or not all simulators");
  const Shell shell;
  shell.write(
      "CMakeLists.txt",
      "cmake_minimum_required(VERSION 3.25)\nproject(bench NONE)\nfind_package(lcdsim REQUIRED)\n"
      "file(SIZE ${lcdsim_HDL_DIR}/lcdsim.vhd size)\nfile(SIZE ${lcdsim_VPI_DIR}/lcdsim.vpi "
      "size)\n");
  const std::string out = succeeds(shell, R"sh(
cpack --config $BUILD/CPackConfig.cmake -B package >/dev/null && dpkg-deb --extract package/*.deb root
cmake -S . -B build -DCMAKE_PREFIX_PATH=$PWD/root/usr >/dev/null
export PKG_CONFIG_PATH=$(dirname $(find $PWD/root -name lcdsim.pc))
export LD_LIBRARY_PATH=$PKG_CONFIG_PATH/..
cp $SOURCE/scenarios/hdl/busy_flag* . && ln -s "$(pkg-config --variable=libdir lcdsim)/liblcdsim.so.1"
sed -n '/^```sh/,/^```$/{/^```/!p}' $SOURCE/docs/hdl.md | bash -e | grep -c '^PASS  0 errors'
)sh");
  CHECK(out == "3\n");
}

TEST_CASE("packaging: the headers and names of the first release still build") {
  const std::string out = succeeds(Shell(), R"sh(
cmake --install $BUILD --prefix installed >/dev/null
flags=$(PKG_CONFIG_PATH=$(dirname $(find $PWD -name lcdsim.pc)) pkg-config --cflags --libs lcdsim-systemc)
sed 's/.*/#include <lcdsim\/&>/' $SOURCE/testbenches/released/headers.txt | c++ -std=c++17 -fsyntax-only -x c++ - $flags
c++ -std=c++17 -o names $SOURCE/testbenches/released/names.cpp -Wl,--as-needed $flags && ./names &&
c++ -std=c++17 -o api $SOURCE/testbenches/released/api.cpp -Wl,--as-needed $flags && ./api
)sh");
  CHECK(out == "Released pcf8574 1 2.7 V pcf8574.fSCL 4 5\n");
}

TEST_CASE("packaging: the installed headers give no warnings as C++17 and C++20") {
  SKIP_UNLESS(has_program("clang++"), "no clang");
  const Shell shell;
  // A port's headers declare its vendor's names, so each is compiled by itself.
  const std::string out = succeeds(shell, R"sh(
cmake --install $BUILD --prefix installed >/dev/null && cd installed/include
find lcdsim -name '*.hpp' | sed 's/.*/#include <&>/' | tee all.hpp
for compiler in g++ clang++; do
  for standard in c++17 c++20; do
    check="$compiler -std=$standard -fsyntax-only -Wall -Wextra -Wpedantic -Wshadow -Werror -I."
    $check -DSC_INCLUDE_DYNAMIC_PROCESSES -include all.hpp $SOURCE/scenarios/controller/toy.cpp
    for header in lcdsim/*.h; do echo "#include <$header>" | $check -x c++ -; done
  done
done
)sh");
  CHECK_HAS(out, "<lcdsim/monitor.hpp>");
}

TEST_CASE("packaging: the buses link without the models") {
  succeeds(Shell(), R"sh(
c++ -shared -o buses.so -Wl,--no-undefined,--whole-archive $BUILD/buses/liblcdsim_buses.a -Wl,--no-whole-archive -lfmt
)sh");
}

TEST_CASE("packaging: the board and the processors link without any display") {
  SKIP_UNLESS(LCDSIM_FIRMWARE, "no firmware runner");
  succeeds(Shell(), R"sh(
c++ -shared -o mcu.so -Wl,--no-undefined,--whole-archive $BUILD/models/mcu/*/*.a $BUILD/models/board/*.a \
  -Wl,--no-whole-archive $BUILD/buses/liblcdsim_buses.a -lfmt -ldw
)sh");
}

TEST_CASE("packaging: the examples of the first release still build and pass") {
  const Shell shell;
  SKIP_UNLESS(shell.run("git -C $SOURCE archive 328c1f5 scenarios >old.tar").status == 0,
              "the checkout has no history");
  const std::string out = succeeds(shell, R"sh(
tar xf old.tar && cmake --install $BUILD --prefix installed >/dev/null
for project in host systemc; do cmake -S scenarios/$project -B $project -DCMAKE_PREFIX_PATH=$PWD/installed && cmake --build $project; done
host/host_driver && systemc/systemc_platform && installed/bin/lcdsim run scenarios/steps
)sh");
  CHECK_HAS(out, "PASS  0 errors");
  CHECK_HAS(out, "Hello,  SystemC");
  CHECK_HAS(out, "65 passed, 0 failed");
}

TEST_CASE("packaging: a controller from outside the tree runs a scenario") {
  const std::string out = succeeds(Shell(), R"sh(
cmake --install $BUILD --prefix installed >/dev/null && cp -r $SOURCE/scenarios/controller toy
cmake -S toy -B toy/build -DCMAKE_PREFIX_PATH=$PWD/installed && cmake --build toy/build
for interface in "" --at-the-pins; do installed/bin/lcdsim run --plugin toy/build/libtoy.so toy/arrow.yaml --html toy.html $interface; done
installed/bin/lcdsim explain toy.row --plugin toy/build/libtoy.so
! installed/bin/lcdsim list --plugin toy/arrow.yaml 2>&1
)sh");
  for (const char* part :
       {"the SPI clock is 2 MHz; this module allows 1 MHz", "row 9 was asked for", "PASS  0 errors",
        "- command: 8", "toy/arrow.yaml: is not a plugin"})
    CHECK_HAS(out, part);
}

TEST_CASE("packaging: a consumer gets only the libraries through FetchContent") {
  const Shell shell;
  // A repository of its own, so that this tests the files as they are and not as last committed.
  shell.write("consumer/CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.25)
project(consumer C CXX)
include(FetchContent)
FetchContent_Declare(lcdsim GIT_REPOSITORY file://${CMAKE_SOURCE_DIR}/../origin GIT_TAG main)
FetchContent_MakeAvailable(lcdsim)
add_subdirectory(host)
add_subdirectory(systemc)
)");
  const std::string out = succeeds(shell, R"sh(
git init -q -b main origin && cp -r $SOURCE/{CMakeLists.txt,buses,models,frontends,tools,testbenches,scenarios} origin
git -C origin add . && git -C origin -c user.name=test -c user.email=test@example.invalid commit -qm test
cp -r $SOURCE/scenarios/{host,systemc} consumer
cmake -S consumer -B build >/dev/null && cmake --build build --parallel $(nproc) >/dev/null
build/host/host_driver && build/systemc/systemc_platform
echo "programs: $(find build -type f \( -name lcdsim -o -name lcdsim_tests \) | wc -l)"
echo "looked for SDL or simavr: $(grep -v '^//' build/CMakeCache.txt | grep -ciE 'sdl2|simavr')"
)sh");
  CHECK_HAS(out, "looked for SDL or simavr: 0");
  CHECK_HAS(out, "PASS  0 errors");
  CHECK_HAS(out, "Hello,  SystemC");
  CHECK_HAS(out, "programs: 0");
}

TEST_CASE("packaging: the program from the .deb replays a capture and serves a program by itself") {
  SKIP_UNLESS(has_program("dpkg-shlibdeps"), "no dpkg-dev");
  const std::string out = succeeds(Shell(), R"sh(
cpack --config $BUILD/CPackConfig.cmake -B package >/dev/null
dpkg-deb --field package/*.deb Depends && dpkg-deb --extract package/*.deb root
lcdsim run -q $SOURCE/scenarios/steps/st7066u/hello.yaml --vcd hello.vcd
env -i root/usr/bin/lcdsim replay hello.vcd --display st7066u-16x2
root/usr/bin/lcdsim exec -d st7032-16x2 --allow no-traffic -- sh -c 'cat /proc/device-tree/model; echo $LD_PRELOAD'
echo "paths into the tree: $({ ldd root/usr/bin/lcdsim; strings root/usr/bin/lcdsim; } | grep -cF -e "$SOURCE" -e "$BUILD")"
)sh");
  for (const char* part : {"libsystemc", "Raspberry Pi", "root/usr/lib", "libsdl2", "libzip",
                           "│Hello ", "paths into the tree: 0"})
    CHECK_HAS(out, part);
}

TEST_CASE("bash completes commands, options and their values") {
  const Shell shell;
  CHECK(succeeds(shell, R"sh(
source $SOURCE/tools/program/completion.bash
try() { COMP_WORDS=(lcdsim "$@"); COMP_CWORD=$#; _lcdsim lcdsim "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}"; }
try rep; try replay --samp; try replay --display rw1063-8; try explain st7032.boo
try run --osc ""; try firmware --board b; try run --json ""; try exec --i2c-c; try firmware --board = u)sh") ==
        "replay\n--sample-rate\nrw1063-8x2\nst7032.booster\nfast slow typ\nblackpill "
        "bluepill\n\n--i2c-clock\nuno\n");
}

}  // namespace lcdsim::test
