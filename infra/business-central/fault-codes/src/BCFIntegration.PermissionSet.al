namespace BCDialer.FaultCodes;

using Microsoft.Service.Item;
using Microsoft.Service.Maintenance;
using Microsoft.Service.Setup;

/// <summary>For the app's Microsoft Entra application. It grants no right to delete, and none to any document.</summary>
permissionset 71600 "BCF Integration"
{
    Caption = 'bc-dialer fault codes';
    Assignable = true;
    Permissions =
        page "BCF Area Symptoms API" = X,
        page "BCF Change Sets API" = X,
        page "BCF Fault Areas API" = X,
        page "BCF Fault Codes API" = X,
        page "BCF Fault Resolutions API" = X,
        page "BCF Resolution Codes API" = X,
        page "BCF Service Item Groups API" = X,
        page "BCF Symptom Codes API" = X,
        codeunit "BCF Apply Changes" = X,
        tabledata "BCF Change Set" = RI,
        tabledata "Fault Area" = RIM,
        tabledata "Symptom Code" = RIM,
        tabledata "Resolution Code" = RIM,
        tabledata "Fault Code" = RIM,
        tabledata "BCF Area Symptom" = RIM,
        tabledata "Fault/Resol. Cod. Relationship" = RIM,
        tabledata "Service Item Group" = R,
        tabledata "Service Mgt. Setup" = R;
}
