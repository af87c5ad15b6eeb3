# Works out answers.csv with R's own functions, and none of twistbench's code.
# In this folder: Rscript answers.R > answers.csv
library(survival)

read <- function(name) read.csv(paste0(name, ".csv"), comment.char = "#")
answer <- function(case, ...) {
  figures <- c(...)
  cat(sprintf("%s,%s,%.10g\n", case, names(figures), figures), sep = "")
}
arrhenius <- function(celsius, hours, offset = 273.15) {
  lm(log(hours) ~ x, data.frame(hours, x = 1 / (celsius + offset)))
}
celsius_at <- function(fit, hours, offset = 273.15) {
  coef(fit)[[2]] / (log(hours) - coef(fit)[[1]]) - offset
}
at <- function(celsius) data.frame(x = 1 / (celsius + 273.15))
line <- function(fit, offset = 273.15) {
  ti <- celsius_at(fit, 20000, offset)
  c(ti = ti, hic = celsius_at(fit, 10000, offset) - ti,
    fit.a = coef(fit)[[1]] / log(10), fit.b = coef(fit)[[2]] / log(10))
}
# Where the edge of predict()'s band reaches the time: no use of the standard's formula.
lower_limit <- function(fit, hours) {
  edge <- function(celsius) predict(fit, at(celsius), interval = "confidence", level = 0.9)[, "lwr"]
  uniroot(function(celsius) edge(celsius) - log(hours), c(0, 300), tol = 1e-10)$root
}
with_hours <- function(d) transform(d, hours = (failed_cycle - 0.5) * cycle_hours)
singles <- function(d) arrhenius(d$temperature_c, d$hours)
by_group <- function(d, statistic, offset = 273.15) {
  groups <- aggregate(hours ~ temperature_c, d, statistic)
  arrhenius(groups$temperature_c, groups$hours, offset)
}
censored <- function(fit) c(line(fit), fit.scale = fit$scale, fit.log_likelihood = fit$loglik[2])
crossing <- function(hours, values, end) {
  after <- which(sign(values - end) != sign(values[1] - end))[1]
  exp(approx(values[after - 1:0], log(hours[after - 1:0]), end)$y)
}
cat("case,key,value\n")

d <- read("iec60172-example")
fit <- arrhenius(d$temperature_c, d$hours, 273)
answer("worked-example", line(fit, 273), fit.r = sqrt(summary(fit)$r.squared),
       temperature_at_2000_h = celsius_at(fit, 2000, 273))

a <- with_hours(read("simulated-wire-a"))
b <- with_hours(read("simulated-wire-b"))
answer("median", line(by_group(a, median, 273), 273))
answer("log-mean", line(by_group(a, function(hours) exp(mean(log(hours))), 273), 273))
answer("ieee98-proof", line(by_group(a, median)))
answer("single-specimens", line(singles(a)), lower_limit = lower_limit(singles(a), 20000),
       fit.r_squared = summary(singles(a))$r.squared,
       equal_variances.p_value = bartlett.test(log(hours) ~ temperature_c, a)$p.value,
       linearity.p_value = anova(singles(a), lm(log(hours) ~ factor(temperature_c), a))[2, 6])

d <- transform(read("motorettes"), x = 1 / (temperature_c + 273.15))
for (dist in c("lognormal", "weibull")) {
  answer(dist, censored(survreg(Surv(hours, status == "failed") ~ x, d, dist = dist)))
}

d <- transform(read("simulated-wire-a-again"), x = 1 / (temperature_c + 273.15))
passed <- with(d, ifelse(is.na(failed_cycle), cycles_survived, failed_cycle - 1) * cycle_hours)
lives <- Surv(passed, d$failed_cycle * d$cycle_hours, type = "interval2")
fit <- survreg(lives ~ x, d, dist = "lognormal")
means <- survreg(lives ~ factor(x), d, dist = "lognormal")
scales <- survreg(lives ~ factor(x) + strata(x), d, dist = "lognormal")
answer("intervals", censored(fit), linearity.statistic = 2 * (means$loglik[2] - fit$loglik[2]),
       equal_variances.statistic = 2 * (scales$loglik[2] - means$loglik[2]))

d <- setNames(read("simulated-strength"), c("celsius", "hours", "value"))
initial <- mean(d$value[d$hours == 0])
ovens <- split(aggregate(value ~ hours + celsius, d[d$hours > 0, ], mean), ~celsius)
cubic <- function(oven) {
  terms <- coef(lm(c(initial, oven$value) ~ poly(c(0, oven$hours) / 1000, 3, raw = TRUE)))
  roots <- polyroot(terms - c(initial / 2, 0, 0, 0))
  1000 * min(Re(roots)[abs(Im(roots)) < 1e-6 & Re(roots) > 0])
}
hours <- sapply(ovens, function(oven) crossing(oven$hours, oven$value, initial / 2))
answer("destructive", line(arrhenius(as.numeric(names(ovens)), hours)), groups.0.hours = hours[[1]])
answer("polynomial", line(arrhenius(as.numeric(names(ovens)), sapply(ovens, cubic))))

other <- read("simulated-one-pull")[[3]]
pull <- d$value[d$celsius == 170 & d$hours == 672]
ratio <- var.test(pull, other)
answer("short-term", variances.p_value = ratio$p.value / 2,
       means.p_value = t.test(pull, other, var.equal = ratio$p.value >= 0.1)$p.value)

d <- setNames(read("simulated-mass-loss"), c("temperature_c", "specimen", "hours", "value"))
d <- do.call(rbind, lapply(split(d, ~ temperature_c + specimen), function(one) {
  data.frame(temperature_c = one$temperature_c[1], hours = crossing(one$hours, one$value, 5))
}))
answer("non-destructive", line(by_group(d, mean)))

d <- setNames(read("simulated-time-frame"), c("celsius", "hours", "value"))
end <- mean(d$value[d$hours == 0]) / 2
frames <- split(aggregate(value ~ celsius + hours, d[d$hours > 0, ], mean), ~hours)
celsius <- sapply(frames, function(frame) {
  first <- min(max(which(frame$value <= end)[1] - 2, 1), nrow(frame) - 3)
  terms <- coef(lm(value ~ celsius, frame[first + 0:3, ]))
  (end - terms[[1]]) / terms[[2]]
})
answer("fixed-time-frame", line(arrhenius(celsius, as.numeric(names(frames)))))

hours <- exp(predict(singles(a), at(155))[[1]])
rte <- celsius_at(singles(b), hours)
deltas <- c(155 - lower_limit(singles(a), hours), rte - lower_limit(singles(b), hours))
answer("rte", rte = rte, correlation_hours = hours, delta_a = deltas[1], delta_b = deltas[2],
       delta_r = sqrt(sum(deltas^2)), hic = celsius_at(singles(b), hours / 2) - rte)

hours <- exp(predict(by_group(a, median), at(155))[[1]])
answer("rti", rti = celsius_at(by_group(b, median), hours), correlation_hours = hours)

found <- lapply(list(a, b), function(d) predict(singles(d), at(155), se.fit = TRUE))
errors <- sapply(found, function(one) one$se.fit^2)
answer("repeatability", variances.statistic = max(errors) / min(errors),
       means.statistic = (found[[1]]$fit[[1]] - found[[2]]$fit[[1]]) / sqrt(sum(errors)))
