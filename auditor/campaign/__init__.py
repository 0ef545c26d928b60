"""What can be reached in a campaign, by which side, and how early."""
