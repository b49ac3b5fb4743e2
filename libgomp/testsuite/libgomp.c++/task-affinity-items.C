// The items that C has behave the same in C++.
// Needs our compiler.

// NOLINTNEXTLINE(bugprone-suspicious-include): the same test, as C++.
#include "../libgomp.c/task-affinity-items.c"
