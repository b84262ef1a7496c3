namespace Plait.Servers;

/// <summary>How each outside server is started.</summary>
public static class OutsideServers
{
    private const string ApacheModules = "/usr/lib/apache2/modules";

    /// <summary>nginx with TLS and HTTP/2. It serves the scratch folder, and the log format "queries" has each query.</summary>
    /// <param name="directives">More for the server block.</param>
    /// <param name="launcher">A command that goes in front, such as taskset.</param>
    public static Task<ServerProcess> StartNginxAsync(string directives, params string[] launcher) => StartNginxWithAsync("ssl http2", directives, launcher);

    /// <summary>The same with only HTTP/1.1.</summary>
    public static Task<ServerProcess> StartHttp11NginxAsync(string directives, params string[] launcher) => StartNginxWithAsync("ssl", directives, launcher);

    private static Task<ServerProcess> StartNginxWithAsync(string protocols, string directives, string[] launcher)
    {
        var server = new ServerProcess();

        File.WriteAllText(server.PathOf("nginx.conf"), $$"""
            daemon off;
            master_process off;
            pid nginx.pid;
            error_log stderr;
            events { worker_connections 16384; }
            http {
                access_log off;
                log_format queries '$args';
                client_body_temp_path body;
                proxy_temp_path proxy;
                fastcgi_temp_path fastcgi;
                uwsgi_temp_path uwsgi;
                scgi_temp_path scgi;
                server {
                    listen 127.0.0.1:{{server.Port}} {{protocols}};
                    ssl_certificate cert.pem;
                    ssl_certificate_key key.pem;
                    ssl_protocols TLSv1.2 TLSv1.3;
                    root .;
                    {{directives}}
                }
            }
            """);

        return server.StartAsync([.. launcher, ServerProcess.Find("nginx") ?? "nginx", "-p", server.Folder, "-c", "nginx.conf", "-e", "stderr"]);
    }

    /// <summary>nghttpd with TLS. It serves the scratch folder.</summary>
    public static Task<ServerProcess> StartNghttpdAsync(params string[] options)
    {
        var server = new ServerProcess();
        return server.StartAsync(["nghttpd", "--address=127.0.0.1", "--htdocs=.", .. options, $"{server.Port}", "key.pem", "cert.pem"]);
    }

    /// <summary>Apache as Debian ships it, in cleartext, offering an upgrade to HTTP/2. It serves the scratch folder.</summary>
    public static Task<ServerProcess> StartApacheAsync()
    {
        var server = new ServerProcess();

        File.WriteAllText(server.PathOf("apache.conf"), $"""
            LoadModule mpm_event_module {ApacheModules}/mod_mpm_event.so
            LoadModule authz_core_module {ApacheModules}/mod_authz_core.so
            LoadModule http2_module {ApacheModules}/mod_http2.so
            ServerName localhost
            Listen 127.0.0.1:{server.Port}
            PidFile apache.pid
            ErrorLog apache.log
            DocumentRoot .
            Protocols h2 h2c http/1.1
            """);

        return server.StartAsync("apache2", "-X", "-d", server.Folder, "-f", "apache.conf");
    }

    /// <summary>microsocks, which takes the credentials "user" and "p@ss".</summary>
    public static Task<ServerProcess> StartMicrosocksAsync()
    {
        var server = new ServerProcess();
        return server.StartAsync("microsocks", "-i", "127.0.0.1", "-p", $"{server.Port}", "-u", "user", "-P", "p@ss");
    }

    /// <summary>tinyproxy, which takes the Basic credentials "user" and "secret".</summary>
    public static Task<ServerProcess> StartTinyproxyAsync()
    {
        var server = new ServerProcess();
        File.WriteAllLines(server.PathOf("tinyproxy.conf"), [$"Port {server.Port}", "Listen 127.0.0.1", "BasicAuth user secret", "LogLevel Critical"]);
        return server.StartAsync("tinyproxy", "-d", "-c", "tinyproxy.conf");
    }

    /// <summary>nghttpx as an HTTP/2 proxy with TLS, in front of an HTTP/1.1 proxy.</summary>
    public static Task<ServerProcess> StartNghttpxAsync(ServerProcess backend)
    {
        var server = new ServerProcess();
        string[] options = ["--conf=/dev/null", "--http2-proxy", "--single-process", "--no-ocsp", "--workers=1"];
        return server.StartAsync(["nghttpx", .. options, $"--frontend=127.0.0.1,{server.Port}", $"--backend=127.0.0.1,{backend.Port}", "key.pem", "cert.pem"]);
    }

    /// <param name="script">Makes <c>server</c>. It has <c>http</c>, <c>http2</c>, and <c>tls</c> with the key and certificate.</param>
    public static Task<ServerProcess> StartNodeAsync(string script)
    {
        var server = new ServerProcess();

        File.WriteAllText(server.PathOf("server.js"), $$"""
            const fs = require('node:fs');
            const http = require('node:http');
            const http2 = require('node:http2');
            const tls = { key: fs.readFileSync('key.pem'), cert: fs.readFileSync('cert.pem') };
            {{script}}
            server.listen({{server.Port}}, '127.0.0.1');
            """);

        return server.StartAsync("node", "server.js");
    }
}
