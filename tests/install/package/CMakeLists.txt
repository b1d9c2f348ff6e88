cmake_minimum_required(VERSION 3.21)
project(with_package LANGUAGES CXX)

find_package(canal 0.1 REQUIRED)

add_executable(make_tube ../main.cpp)
target_link_libraries(make_tube PRIVATE canal::canal canal::checker)
