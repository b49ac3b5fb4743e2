repo:
  namespace: numa_gcc
