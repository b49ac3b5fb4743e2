# data.table writes, reads, sorts, groups and joins: tables.R THREADS SCALE.

library(data.table)
arguments <- as.integer(commandArgs(trailingOnly = TRUE))
setDTthreads(arguments[1])
rows <- 100000L * arguments[2] * arguments[2]

set.seed(1)
fwrite(data.table(shop = sample.int(1000L, rows, TRUE),
                  item = sample.int(50000L, rows, TRUE),
                  count = sample.int(100L, rows, TRUE)), "in.csv")
sales <- fread("in.csv")
for (round in seq_len(arguments[2])) {
  items <- sales[count > round, .(total = sum(count), most = max(count)),
                 keyby = item]
  best <- items[sales, on = "item"][count == most][order(shop, -total, item)]
}
fwrite(best, "out.csv")
