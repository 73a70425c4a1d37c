"""How the risk is computed: by convolution, by state sampling and by sequential simulation."""
