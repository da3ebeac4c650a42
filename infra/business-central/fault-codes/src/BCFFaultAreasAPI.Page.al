namespace BCDialer.FaultCodes;

using Microsoft.Service.Maintenance;

page 71600 "BCF Fault Areas API"
{
    PageType = API;
    Caption = 'Fault Areas';
    APIPublisher = 'bcdialer';
    APIGroup = 'faultCodes';
    APIVersion = 'v1.0';
    EntityName = 'faultArea';
    EntitySetName = 'faultAreas';
    SourceTable = "Fault Area";
    ODataKeyFields = SystemId;
    DelayedInsert = true;
    Editable = false;
    InsertAllowed = false;
    ModifyAllowed = false;
    DeleteAllowed = false;
    Extensible = false;

    layout
    {
        area(Content)
        {
            repeater(Records)
            {
                field(id; Rec.SystemId) { Editable = false; }
                field(faultAreaCode; Rec.Code) { }
                field(description; Rec.Description) { }
                field(faqId; Rec."BCF FAQ Id") { }
                field(status; Rec."BCF Status") { }
                field(faqCreatedAt; Rec."BCF FAQ Created At") { }
                field(faqModifiedAt; Rec."BCF FAQ Modified At") { }
                field(lastSyncedAt; Rec."BCF Last Synced At") { }
            }
        }
    }
}
