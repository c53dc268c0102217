"""Tables, figures and the HTML page. Shows results and computes none."""
