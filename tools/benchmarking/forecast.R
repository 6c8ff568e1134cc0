# Forecasts by the method that the one argument names: auto.arima, ets or thetaf.
# Reads one series a line (period, steps, values), and writes for each one line: the CPU seconds,
# the forecasts, and the lower and the upper 95% limits. A series that fails has the seconds alone.
suppressMessages(library(forecast))
method <- switch(
  commandArgs(trailingOnly = TRUE)[1],
  auto.arima = function(series, steps) forecast(auto.arima(series), h = steps, level = 95),
  ets = function(series, steps) forecast(ets(series), h = steps, level = 95),
  thetaf = function(series, steps) thetaf(series, h = steps, level = 95)
)
cat(R.version.string, ", forecast ", format(packageVersion("forecast")), "\n", sep = "")
input <- file("stdin")
lines <- readLines(input)
close(input)
for (line in lines) {
  fields <- as.numeric(strsplit(line, " ")[[1]])
  series <- ts(fields[-(1:2)], frequency = fields[1])
  before <- proc.time()
  result <- try(method(series, fields[2]), silent = TRUE)
  seconds <- sum((proc.time() - before)[1:2])
  figures <- if (inherits(result, "try-error")) NULL else c(result$mean, result$lower, result$upper)
  cat(sprintf("%.10g", c(seconds, figures)), "\n")
}
