// The items that C has behave the same in C++.

#include "../libgomp.c/task-affinity-items.c"
