"""A player on all real inputs: its code is run on linear forms, along every branch."""
