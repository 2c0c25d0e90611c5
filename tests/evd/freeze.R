# Writes the outputs of R's evd that test_evd.py compares with: Rscript tests/evd/freeze.R
library(evd)
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
save <- function(table, name) {
  table[] <- lapply(table, function(x) if (is.double(x)) sprintf("%.17g", x) else x)
  write.csv(table, file.path(here, name), row.names = FALSE, quote = FALSE)
}

# A at t, and the copula and its density at (u, v), by way of Gumbel margins.
families <- list(
  logistic = list(model = "log", dep = 0.4),
  weak_logistic = list(model = "log", dep = 0.95),
  asymmetric_logistic = list(model = "alog", dep = 0.3, asy = c(0.3, 0.9)),
  husler_reiss = list(model = "hr", dep = 1.7),
  galambos = list(model = "neglog", dep = 0.8),
  dirichlet = list(model = "ct", alpha = 0.6, beta = 4)
)
at <- data.frame(
  t = c(0.01, 0.1, 0.25, 0.4, 0.5, 0.75, 0.9, 0.99),
  u = c(0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.95),
  v = c(0.05, 0.8, 0.2, 0.5, 0.95, 0.3, 0.97, 0.02)
)
q <- qgumbel(cbind(at$u, at$v))
save(do.call(rbind, lapply(names(families), function(name) {
  call <- function(f, x) do.call(f, c(list(x), families[[name]]))
  density <- call(dbvevd, q) / dgumbel(q[, 1]) / dgumbel(q[, 2])
  cbind(family = name, at, A = call(abvevd, at$t), C = call(pbvevd, q), pdf = density)
})), "bivariate.csv")

# Three variables. `asy` lists the subsets 1, 2, 3, 12, 13, 23 and 123.
w <- rbind(c(1, 1, 1) / 3, c(0.1, 0.2, 0.7), c(0.6, 0.3, 0.1), c(0.25, 0.7, 0.05))
u <- rbind(c(0.5, 0.5, 0.5), c(0.1, 0.6, 0.9), c(0.99, 0.3, 0.7), c(0.8, 0.9, 0.05))
psi <- c(0.3, 0.9, 0.6)
trivariate <- list(
  logistic = list(model = "log", dep = 0.4, d = 3),
  asymmetric_logistic = list(
    model = "alog", dep = c(1, 1, 1, 0.3), d = 3,
    asy = c(as.list(1 - psi), list(c(0, 0), c(0, 0), c(0, 0), psi))
  )
)
save(do.call(rbind, lapply(names(trivariate), function(name) {
  call <- function(f, x) do.call(f, c(list(x), trivariate[[name]]))
  data.frame(family = name, w = w, u = u, A = call(amvevd, w), C = call(pmvevd, qgumbel(u)))
})), "trivariate.csv")

# The rank-based estimators, on an asymmetric sample and on a copy rounded so that it has ties.
set.seed(1)
x <- round(do.call(rmvevd, c(list(60), trivariate$asymmetric_logistic)), 6)
save(data.frame(x = x), "sample.csv")
t <- seq(0.05, 0.95, by = 0.1)
tables <- lapply(c(6, 1), function(digits) {
  data <- round(x, digits)
  two <- function(...) abvnonpar(t, data[, 1:2], epmar = TRUE, ...)
  three <- function(...) amvnonpar(w, data, d = 3, epmar = TRUE, ...)
  list(
    data.frame(
      digits, t,
      cfg = two(method = "cfg"), pickands = two(method = "pickands", madj = 0),
      deheuvels = two(method = "pickands", madj = 1),
      hall_tajvidi = two(method = "pickands", madj = 2)
    ),
    data.frame(
      digits, w = w,
      pickands = three(madj = 0), deheuvels = three(madj = 1), hall_tajvidi = three(madj = 2)
    )
  )
})
save(rbind(tables[[1]][[1]], tables[[2]][[1]]), "estimates2.csv")
save(rbind(tables[[1]][[2]], tables[[2]][[2]]), "estimates3.csv")
writeLines(paste("evd", packageVersion("evd")), file.path(here, "version.txt"))
