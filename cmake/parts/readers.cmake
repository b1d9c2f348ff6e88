# Splines through points are solved with Eigen, and SVG and VTK files are parsed with pugixml.
find_package(Eigen3 3.3 REQUIRED NO_MODULE)
find_package(pugixml REQUIRED)
target_link_libraries(canal PRIVATE Eigen3::Eigen pugixml::pugixml)
