# Times quantreg's bare solver on windows written by quantreg.py.
# In: for each window, y and then the design's columns. Out: CPU seconds per fit, then each fit.
suppressMessages(library(quantreg))

arguments <- commandArgs(trailingOnly = TRUE)
input <- arguments[1]
output <- arguments[2]
shape <- as.integer(arguments[3:5]) # rows, columns, windows
level <- as.numeric(arguments[6])
min_seconds <- as.numeric(arguments[7])

windows <- array(readBin(input, "double", prod(shape)), shape)
designs <- lapply(seq_len(shape[3]), function(i) matrix(windows[, -1, i], shape[1]))
targets <- lapply(seq_len(shape[3]), function(i) windows[, 1, i])

fit_all <- function() {
  suppressWarnings(Map(function(x, y) rq.fit.br(x, y, tau = level)$coefficients, designs, targets))
}

fits <- fit_all() # untimed: R loads and compiles code on first use
passes <- 0
seconds <- 0
while (seconds < min_seconds) {
  seconds <- seconds + sum(system.time(fit_all(), gcFirst = FALSE)[c("user.self", "sys.self")])
  passes <- passes + 1
}
writeBin(c(seconds / (passes * shape[3]), unlist(fits, use.names = FALSE)), output)
