"""Margins, nonparametric estimators, projection, likelihood and their covariances."""
