target_sources(${test} PRIVATE surfaces/canal/inspect.cpp)
