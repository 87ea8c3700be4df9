"""What is taken where the user leaves something unsaid."""
