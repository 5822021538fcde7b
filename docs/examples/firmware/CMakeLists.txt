cmake_minimum_required(VERSION 3.20)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
project(charger C)

find_program(HARELKIT harelkit REQUIRED)
set(DRAWING ${CMAKE_SOURCE_DIR}/../charger.harel)
add_custom_command(OUTPUT charger.c charger.h DEPENDS ${DRAWING}
    COMMAND ${HARELKIT} export ${DRAWING} --to c --queue 8 -o .)

add_executable(firmware main.c charger.c)
target_include_directories(firmware PRIVATE ${CMAKE_BINARY_DIR})
target_compile_options(firmware PRIVATE -mcpu=cortex-m3 -Os -Wall -Werror -ffunction-sections)
target_link_options(firmware PRIVATE -mcpu=cortex-m3 -nostartfiles -Wl,--gc-sections
    -T ${CMAKE_SOURCE_DIR}/board.ld)
