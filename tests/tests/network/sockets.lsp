% What sockets.rs calls.

(de repeat_bytes (stream)
  (let ((byte (readbyte stream)))
    (while (fixp byte)
      (writebyte byte stream)
      (setq byte (readbyte stream)))))

% A name server that gives this machine's address for every name.
(de serve_names (socket)
  (while t
    (let!* ((datagram (udpreceive socket 3600000))
            (query (bytes2list (car datagram))))
      (udpsend socket (cadr datagram) (caddr datagram)
               (list2bytes `(,(car query) ,(cadr query) 129 128 0 1 0 1
                             ,@(bytes2list (car datagram) 8)
                             192 12 0 1 0 1 0 0 0 9 0 4 10 0 2 15))))))

% A time server at which it is always the start of 2030.
(de serve_time (socket)
  (let!* ((datagram (udpreceive socket))
          (token (bytes2list (car datagram) 40)))
    (udpsend socket (cadr datagram) (caddr datagram)
             (list2bytes `(36 1 ,@(bytes2list (mkbytes 22)) ,@token ,@token 244 134 87 0 0 0 0 0)))))
