# Write the example data sets from R's evd. From the repository's root:
#   Rscript tools/export_datasets.R

about <- list(
  fox = c(
    "Annual maximum flood discharges of the Fox River, Wisconsin, USA, in 1000 cubic feet a second.",
    "berlin: at Berlin (upstream). wright: at Wrightstown (downstream).",
    "Source: Gumbel, E. J. and Mustafi, C. K. (1967). Some analytical properties of bivariate",
    "extremal distributions. J. Amer. Statist. Assoc. 62, 569-588."
  ),
  ocmulgee = c(
    "Annual maximum flood discharges of the Ocmulgee River, Georgia, USA, in 1000 cubic feet a second.",
    "hawk: at Hawkinsville. macon: at Macon.",
    "Source: Gumbel, E. J. and Goldstein, N. (1964). Analysis of empirical bivariate extremal",
    "distributions. J. Amer. Statist. Assoc. 59, 794-816."
  ),
  uccle = c(
    "Annual maximum rainfall at Uccle, Belgium, in millimetres.",
    "day: in one day. hour: in one hour. tmin: in ten minutes. min: in one minute.",
    "Source: Sneyers, R. (1977). L'intensit\u00e9 maximale des pr\u00e9cipitations en Belgique.",
    "Inst. Royal M\u00e9t\u00e9or. Belgique, B 86."
  )
)

evd <- packageDescription("evd")
credit <- sprintf(
  "Exported from the R package evd %s by Alec Stephenson, which is licensed under %s.",
  evd$Version, evd$License
)

for (name in names(about)) {
  maxima <- getExportedValue("evd", name)
  path <- file.path("specmix", "data", paste0(name, ".csv"))
  rows <- capture.output(
    write.csv(cbind(year = rownames(maxima), maxima), row.names = FALSE, quote = FALSE)
  )
  writeLines(c(paste("#", c(about[[name]], credit)), rows), path, useBytes = TRUE)
}
