# Reads lines of: p d q P D Q period values. Prints the CPU seconds of each fit, or NaN for a failure.
input <- file("stdin")
lines <- readLines(input)
close(input)
for (line in lines) {
    numbers <- scan(text = line, quiet = TRUE)
    fit <- function() {
        seasonal <- list(order = numbers[4:6], period = numbers[7])
        suppressWarnings(arima(numbers[-(1:7)], numbers[1:3], seasonal))
    }
    failed <- inherits(try(fit(), silent = TRUE), "try-error")
    # The clock ticks in milliseconds, so a quick fit is repeated.
    start <- proc.time()
    seconds <- 0
    fits <- 0
    while (!failed && seconds < 0.01) {
        fit()
        fits <- fits + 1
        seconds <- sum((proc.time() - start)[1:2])
    }
    cat(seconds / fits, "\n")
}
