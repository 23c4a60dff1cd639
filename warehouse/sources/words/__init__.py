"""What labels mean, in the languages of labels/. It looks at no figure."""
