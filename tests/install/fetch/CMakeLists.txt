cmake_minimum_required(VERSION 3.21)
project(with_fetch_content LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(canal GIT_REPOSITORY ${CANAL_URL} GIT_TAG ${CANAL_TAG})
FetchContent_MakeAvailable(canal)

add_executable(make_tube ../main.cpp)
target_link_libraries(make_tube PRIVATE canal::canal canal::checker)
