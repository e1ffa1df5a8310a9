# Language level, warnings and sanitizers.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_GNU_SOURCE)
# No fused multiply-add: results must not depend on which node of a cluster computes them.
# Nothing reads errno or traps after arithmetic; saying so lets loops with comparisons be vectorised.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math -fopenmp-simd -Wall -Wextra
                    "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
add_link_options(LINKER:--as-needed)

if(PCCTP_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  # Instrumented loops cannot be vectorised, and clang warns when asked to.
  add_compile_options(-fno-openmp-simd -Wno-unknown-pragmas)
  add_link_options(-fsanitize=address,undefined)
endif()

if(PCCTP_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

function(pcctp_strict_warnings)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE
      -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wstrict-prototypes
      -Wmissing-prototypes -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wno-overlength-strings
      # C++ deprecates using an enum's constants in real arithmetic; in C they are plain ints.
      $<$<C_COMPILER_ID:Clang>:-Wno-enum-float-conversion>
      $<$<BOOL:${PCCTP_STRICT}>:-Werror>)
  endforeach()
endfunction()
