"""What pages are made of: the frame, forms, menus, tables and plots."""
