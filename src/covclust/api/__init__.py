"""What `import covclust` offers: the functions, and the estimator for scikit-learn."""
