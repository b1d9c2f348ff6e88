#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>

/// For LeakSanitizer: Open CASCADE's readers keep a few blocks that they never free.
extern "C" const char* __lsan_default_suppressions() { return "leak:libTK\n"; }
