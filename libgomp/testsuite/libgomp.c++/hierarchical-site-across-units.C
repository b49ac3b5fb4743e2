// Copies of an inline function share a site, and instances of a template do not.
// Needs our compiler.
// { dg-additional-sources "hierarchical-site-across-units-aux.cc" }
// { dg-additional-options "-flto" { target lto } }

#include "../libgomp.c/hierarchical-site.h"
#include "hierarchical-site-across-units.h"

int
main ()
{
  int whole[8];
  float real[8];

  clear (real);
  CHECK (new_site_flags () == (FREE_END | PLAIN));
  clear (whole);
  CHECK (new_site_flags () == (FREE_END | PLAIN));

  unsigned long long here = site;
  site = 0;
  clear_elsewhere (whole);
  CHECK (site == here);
}
