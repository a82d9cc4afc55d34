% What stops a question, or is printed beside its result.

#defined warning/2.
#show error/2.
#show warning/2.
