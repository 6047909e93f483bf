"""What a flow computer's archive holds, for profiles, tables and net mass alike."""
