/* The first cases of switches.c, for Boost.Fiber.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "common.h"
#include <boost/fiber/all.hpp>

namespace
{
constexpr int yields = 10000, creations = 10000;
uint64_t count;

void
yield_often ()
{
  for (int i = 0; i < yields / 2; i++, count++)
    boost::this_fiber::yield ();
}

uint64_t
yield ()
{
  count = 0;
  boost::fibers::fiber first (yield_often), second (yield_often);
  first.join ();
  second.join ();
  return count;
}

uint64_t
create ()
{
  count = 0;
  for (int i = 0; i < creations; i++)
    boost::fibers::fiber ([] { count++; }).join ();
  return count;
}
}

int
main (int argc, char **argv)
{
  static const bench_case cases[]
    = { { "yield", yield }, { "create", create }, { nullptr, nullptr } };
  uint64_t (*run) () = bench_choose (cases, argc, argv);
  bench_report (run, run == create ? creations : yields);
  return 0;
}
