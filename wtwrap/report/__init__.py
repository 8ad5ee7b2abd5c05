"""summary.json and the HTML report, from finished results."""
