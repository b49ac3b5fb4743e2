// The second unit of hierarchical-site-across-units.C.

#include "../libgomp.c++/hierarchical-site-across-units.h"

void
clear_elsewhere (int (&array)[8])
{
  clear (array);
}
