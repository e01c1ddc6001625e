;;; Gray streams, which users define as classes.

(defun is-gray-stream (x) (and (is-a x 'stream) (not (is-library-stream x))))
