"""The example study: a gas-liquid separator and its feed line.

The scenarios and their figures are those of Prado (2018, UNICAMP), appendix B. The words are our own.
"""
