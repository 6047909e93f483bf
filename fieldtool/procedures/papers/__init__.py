"""What is printed or shown of a result, whatever the procedure."""
