"""Chapter 13: Beyond the paper: how few queries can do?"""
