"""Answer sheets as PDFs: blank to be printed, and marked to be handed back."""
