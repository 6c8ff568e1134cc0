"""Checking the port against gfortran's build of fortran_ref, byte for byte."""
